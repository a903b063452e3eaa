/* bdc tune: a search that runs a program for each reading, and keeps its whole state in the log. */
#define _POSIX_C_SOURCE 200809L
#include "job.h"
#include "search.h"
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    experiment *experiment;
    search *search;
    FILE *log; /* or NULL */
    job jobs[MAX_JOBS];
    double *places[MAX_JOBS];
    reading *trials; /* the finished ones, those of the log included */
    int finished, failed, running;
    double best;
} tuner;

/* ---- The log ---- */

static FILE *open_log(const char *path) {
    static char buffer[1 << 16]; /* so that a row is one write, which kill -9 cannot cut short */
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    FILE *log = fopen(path, "a+b");
    if (!log) die("%s: %s", path, strerror(errno));
    setvbuf(log, buffer, _IOFBF, sizeof buffer);
    fcntl(fileno(log), F_SETFD, FD_CLOEXEC);
    if (fcntl(fileno(log), F_SETLK, &lock) != 0 && (errno == EACCES || errno == EAGAIN))
        die("%s is in use by another bdc tune", path);
    rewind(log);
    return log;
}

static void flush_log(tuner *t) {
    if (fflush(t->log) == 0 && (fsync(fileno(t->log)) == 0 || errno == EINVAL)) return;
    const int error = errno;
    jobs_kill(t->jobs, MAX_JOBS);
    die("%s: %s", t->experiment->options->file, strerror(error));
}

/* A power cut or a full disk can leave a last line that stops before its result. */
static int is_cut_short(const experiment *e) {
    const table *t = &e->sheet->table;
    double y;
    if (t->ends_line || t->rows == 0 || t->dialect.encoding > TEXT_WINDOWS_1252 ||
        sheet_row(e->sheet, t->rows - 1) != t->csv.row)
        return 0;
    const cell_kind kind = table_number(t, t->rows - 1, e->result, &y);
    return kind == CELL_EMPTY || kind == CELL_TEXT;
}

static void cut_last_line(FILE *log, const char *path) {
    off_t kept = 0, at = 0;
    rewind(log);
    for (int c = getc(log); c != EOF; c = getc(log))
        if (at++, c == '\n' || c == '\r') kept = at;
    if (ftruncate(fileno(log), kept) != 0) die("%s: %s", path, strerror(errno));
    note("%s: dropped its last line, which was cut short", path);
}

static void resume(tuner *t, const options *o) {
    if (o->file) t->log = open_log(o->file);
    sheet *s = sheet_read(t->log, o->file ? o->file : "the log", axis_parse(o->axes.items[0]).name, o->decimal);
    const int was_empty = s->table.columns == 0;
    experiment *e = t->experiment = experiment_open(o, s, NULL);
    const int was_cut = is_cut_short(e);
    s->table.rows -= was_cut;
    experiment_read_rows(e);
    if (!t->log) return;
    if (was_cut) cut_last_line(t->log, o->file);
    fseek(t->log, 0, SEEK_END);
    if (!was_cut && !s->table.ends_line) csv_end_line(t->log, &s->table.dialect);
    if (was_empty) sheet_write_header(s, t->log, &s->table.dialect);
    flush_log(t);
}

static void write_trial(const experiment *e, FILE *file, const csv_dialect *dialect, const reading *trial) {
    const char **cells = experiment_cells(e, trial->x);
    cells[e->result] = trial->state == BDC_READING_DONE ? sheet_numeral(e->sheet, e->result, trial->y) : "failed";
    csv_write(file, dialect, cells, e->sheet->table.columns);
}

/* ---- The program's arguments ---- */

/* The axis whose {name} starts the text, or NULL. */
static const axis *placeholder(const experiment *e, const char *text) {
    const axis *found = NULL;
    for (const axis *a = e->axes; *text == '{' && a < e->axes + e->dim; a++) {
        const size_t length = strlen(a->name);
        if (strncmp(text + 1, a->name, length) == 0 && text[length + 1] == '}') found = a;
    }
    return found;
}

/* In one pass, so that a value is never read as a placeholder. Other braces stay as they are. */
static char *substitute(const experiment *e, const char *text, const double *x) {
    char *done = formatted("%s", "");
    for (const char *at = text; *at; at++) {
        const axis *a = placeholder(e, at);
        if (!a) continue;
        done = formatted("%s%.*s%s", done, (int)(at - text), text, axis_argument(a, x[a - e->axes]));
        at += strlen(a->name) + 1, text = at + 1;
    }
    return formatted("%s%s", done, text);
}

static void check_placeholders(const experiment *e) {
    const word_list *program = &e->options->program;
    for (const axis *a = e->axes; a < e->axes + e->dim; a++) {
        int is_used = 0;
        for (int k = 0; k < program->count; k++)
            is_used |= strstr(program->items[k], formatted("{%s}", a->name)) != NULL;
        if (!is_used) note("no argument has {%s}, so the program cannot see that axis", a->name);
    }
}

/* ---- Trials ---- */

static void count_trial(tuner *t, reading trial) {
    const double sign = t->experiment->options->goal == BDC_MAXIMIZE ? 1 : -1;
    if (trial.state == BDC_READING_DONE && (t->finished == t->failed || sign * trial.y > sign * t->best))
        t->best = trial.y;
    t->failed += trial.state == BDC_READING_FAILED;
    t->trials[t->finished++] = trial;
}

/* Gives 0 if there is nothing to try. */
static int start_trial(tuner *t) {
    const experiment *e = t->experiment;
    const word_list *program = &e->options->program;
    double *x = NEW(double, e->dim);
    char **arguments = NEW(char *, program->count + 1);
    int slot = 0;
    if (!search_next(t->search, x)) return 0;
    while (t->jobs[slot].process) slot++;
    for (int k = 0; k < program->count; k++) arguments[k] = substitute(e, program->items[k], x);
    const int error = job_start(t->jobs + slot, arguments, e->options->timeout);
    if (error) {
        jobs_kill(t->jobs, MAX_JOBS);
        die("cannot run %s: %s", arguments[0], strerror(error));
    }
    t->places[slot] = x, t->running++;
    return 1;
}

static void finish_trial(tuner *t, const job *j) {
    const experiment *e = t->experiment;
    const reading trial = {.x = t->places[j - t->jobs],
                           .y = j->number,
                           .dim = e->dim,
                           .row = -1,
                           .state = j->failure ? BDC_READING_FAILED : BDC_READING_DONE};
    t->running--;
    if (j->failure && stop_signal()) return; /* the same signal may have ended it */
    if (t->log) write_trial(e, t->log, &e->sheet->table.dialect, &trial), flush_log(t);
    require(j->failure ? bdc_tell_failed(t->search->study, trial.x) : bdc_tell(t->search->study, trial.x, trial.y));
    count_trial(t, trial);
    if (j->failure) note("trial %d failed: %s", t->finished, j->failure);
}

static void run_trials(tuner *t, const options *o) {
    jobs_begin();
    for (int is_spent = 0;;) {
        const int has_room =
            !stop_signal() && !is_spent && t->running < o->jobs && t->finished + t->running < o->trials;
        const job *ended = jobs_ended(t->jobs, o->jobs); /* logged before the next, perhaps slow, suggestion */
        if (ended)
            finish_trial(t, ended), is_spent = 0;
        else if (has_room)
            is_spent = !start_trial(t);
        else if (stop_signal() || t->running == 0)
            break;
        else {
            show_progress("%d of %d trials, %d failed, %d running%s", t->finished, o->trials, t->failed, t->running,
                          t->finished > t->failed ? formatted(", best %g", t->best) : "");
            jobs_wait(t->jobs, o->jobs);
        }
    }
    jobs_kill(t->jobs, o->jobs);
    clear_progress();
}

static void print_best(const tuner *t) {
    const experiment *e = t->experiment;
    const csv_dialect dialect = sheet_printed_dialect(e->sheet);
    double y;
    const reading *best = search_best(t->search, t->trials, t->finished, &y);
    if (!best) die("no trial on these axes has succeeded");
    const char **cells = NEW(const char *, e->sheet->table.columns);
    for (int j = 0; best->row >= 0 && j < e->sheet->table.columns; j++)
        cells[j] = table_cell(&e->sheet->table, best->row, j);
    sheet_write_header(e->sheet, stdout, &dialect);
    if (best->row >= 0)
        csv_write(stdout, &dialect, cells, e->sheet->table.columns);
    else
        write_trial(e, stdout, &dialect, best);
    if (y != best->y) note("results are noisy: the model expects %g of this trial", y);
}

int run_tune(const options *o) {
    tuner *t = NEW(tuner, 1);
    for (int j = 0; j < o->axes.count; j++)
        if (!axis_parse(o->axes.items[j]).is_given)
            misuse("--axis %s needs a range, such as %s=1:10", o->axes.items[j], o->axes.items[j]);
    resume(t, o);
    const experiment *e = t->experiment;
    check_placeholders(e);
    t->trials = NEW(reading, e->count + o->trials);
    for (int i = 0; i < e->count; i++)
        if (e->readings[i].state != BDC_READING_PENDING) count_trial(t, e->readings[i]);
    if (t->finished > 0) note("%s holds %d of %d trials", o->file, t->finished, o->trials);
    t->search = search_open(e, t->finished < o->trials ? o->trials - t->finished : 0, NULL, 0);
    run_trials(t, o);
    if (stop_signal()) {
        note("stopped after %d trials%s", t->finished, t->log ? "; the same command will resume" : "");
        signal(stop_signal(), SIG_DFL), raise(stop_signal()); /* so that a calling script stops too */
        return 1;
    }
    if (t->finished < o->trials) note("every setting has been tried, in %d trials", t->finished);
    print_best(t);
    return 0;
}
