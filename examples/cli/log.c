#define _POSIX_C_SOURCE 200809L
#define _DARWIN_C_SOURCE
#include "log.h"
#include "examples/common/sync.h"
#include "front.h"
#include "number.h"
#include "prediction.h"
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

static FILE *open_log(const char *path) {
    static char buffer[1 << 16]; /* so that a trial is one write, which kill -9 cannot cut short */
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

int log_flush(FILE *log) { return fflush(log) == 0 && (sync_to_disk(fileno(log)) == 0 || errno == EINVAL) ? 0 : errno; }

/* A new file's name is in its folder, and can be lost in a power cut until that is synced too. Not every file system
 * lets it be, and the log is still of use on those. */
static void sync_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    const int folder = open(slash ? formatted("%.*s/", (int)(slash - path), path) : ".", O_RDONLY);
    if (folder < 0) return;
    if (sync_to_disk(folder) != 0 && errno != EINVAL) note("%s: cannot sync its folder: %s", path, strerror(errno));
    close(folder);
}

/* A power cut or a full disk can leave a last line that stops before its results do. */
static int is_cut_short(const experiment *e) {
    const table *t = &e->sheet->table;
    double y;
    if (t->ends_line || t->rows == 0 || t->dialect.encoding > TEXT_WINDOWS_1252 ||
        sheet_row(e->sheet, t->rows - 1) != t->csv.row)
        return 0;
    for (int k = 0; k < e->result_count; k++) {
        const cell_kind kind = table_number(t, t->rows - 1, e->results[k].column, &y);
        if (kind == CELL_TEXT && !isnan(plain_verdict_of(table_cell(t, t->rows - 1, e->results[k].column)))) continue;
        if (kind == CELL_EMPTY || kind == CELL_TEXT) return 1;
        if (kind == CELL_FAILED) return 0;
    }
    return 0;
}

static void cut_last_line(FILE *log, const char *path) {
    off_t kept = 0, at = 0;
    rewind(log);
    for (int c = getc(log); c != EOF; c = getc(log)) {
        at++;
        if (c == '\n' || c == '\r') kept = at;
    }
    if (ftruncate(fileno(log), kept) != 0) die("%s: %s", path, strerror(errno));
    note("%s: dropped its last line, which was cut short", path);
}

experiment *log_resume(const options *o, FILE **log) {
    *log = o->file ? open_log(o->file) : NULL;
    sheet *s = sheet_read(*log, o->file ? o->file : "the log", axis_parse(o->axes.items[0]).name, o);
    const int was_empty = s->table.columns == 0;
    experiment *e = experiment_open(o, s, NULL);
    const int was_cut = is_cut_short(e);
    s->table.rows -= was_cut;
    experiment_read_rows(e);
    if (was_empty && o->predicts) add_prediction_columns(e);
    if (!*log) return e;
    if (was_cut) cut_last_line(*log, o->file);
    fseek(*log, 0, SEEK_END);
    if (!was_cut && !s->table.ends_line) csv_end_line(*log, &s->table.dialect);
    if (was_empty) sheet_write_header(s, *log, &s->table.dialect);
    const int error = log_flush(*log);
    if (error) die("%s: %s", o->file, strerror(error));
    if (was_empty) sync_folder(o->file);
    return e;
}

/* Beside a "pass", a trial that "failed" would be read back as a 0, which keeps a limit such as burnt=no. */
static const char *verdict_word(const result_column *r, double y) {
    if (wants_no(r)) return y > 0 ? "yes" : "no";
    return y > 0 ? "pass" : "fail";
}

const char **log_cells(const experiment *e, const reading *run) {
    const char **cells = experiment_cells(e, run->x);
    for (int k = 0; k < e->result_count && run->state == BDC_READING_DONE; k++) {
        const result_column *r = e->results + k;
        if (isnan(run->y[k]) || is_setting(r)) continue;
        cells[r->column] =
            !r->is_pass_fail ? sheet_numeral(e->sheet, r->column, run->y[k]) : verdict_word(r, run->y[k]);
    }
    if (run->state == BDC_READING_FAILED) cells[leading_result(e)->column] = "failed";
    return cells;
}
