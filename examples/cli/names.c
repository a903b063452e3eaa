#include "names.h"
#include "messages.h"
#include "text.h"
#include <stdlib.h>
#include <string.h>

#define GAPS " _-.:()[]/%" /* between the words of a name */

static const char *const note_names[] = {
    "note",         "notes",    "comment",   "comments",  "remark",      "remarks",       "description", "memo",
    "observations", "notiz",    "notizen",   "bemerkung", "bemerkungen", "anmerkung",     "kommentar",   "commentaire",
    "commentaires", "remarque", "remarques", "notas",     "comentarios", "observaciones", NULL};
static const char *const date_names[] = {"date", "timestamp", "datum", "fecha", NULL};
static const char *const record_names[] = {"operator", "author",        "who",      "status",     "chemist",
                                           "analyst",  "technician",    "initials", "bearbeiter", "operateur",
                                           "notebook", "notebook page", "PtType",   "CenterPt",   NULL};
static const char *const row_names[] = {
    "#",     "id",      "no",      "n°",       "nº",      "nr",         "run",   "row",      "index",   "idx",
    "trial", "sample",  "entry",   "exp",      "expt",    "experiment", "test",  "specimen", "serial",  "vial",
    "well",  "barcode", "unnamed", "StdOrder", "versuch", "probe",      "essai", "ensayo",   "muestra", NULL};
static const char *const group_names[] = {"batch", "lot", "round", "iteration", "plate", "replicate",  "rep",
                                          "block", "run", "trial", "entry",     "exp",   "experiment", NULL};
static const char *const setting_names[] = {"time",          "temp",        "temperature", "ph",         "pressure",
                                            "speed",         "dose",        "size",        "length",     "layers",
                                            "threads",       "level",       "depth",       "cycles",     "equiv",
                                            "hours",         "days",        "solvent",     "ligand",     "catalyst",
                                            "base",          "additive",    "substrate",   "reagent",    "material",
                                            "metal",         "buffer",      "method",      "acid",       "amine",
                                            "oxidant",       "salt",        "enzyme",      "algorithm",  "optimizer",
                                            "lösungsmittel", "katalysator", "solvant",     "catalyseur", "disolvente",
                                            "solvente",      "catalizador", NULL};
static const char *const outcome_names[] = {"yield",     "conversion", "selectivity", "ee",
                                            "objective", "result",     "outcome",     NULL};
/* These name settings too, as the cost of a support vector machine is one. */
static const char *const likely_outcome_names[] = {
    "purity",  "impurity",   "response", "score", "accuracy", "error", "loss",       "cost",
    "latency", "throughput", "sd",       "std",   "stdev",    "sem",   "appearance", NULL};
static const char *const mean_names[] = {"mean", "average", "avg", "median", "mittelwert", "moyenne", "promedio", NULL};
static const char *const numberings[] = {"name", "number", "no",    "nr", "id", "index",
                                         "code", "label",  "order", "0",  NULL};

static const char *const *const names_of[] = {[NAME_NOTES] = note_names,
                                              [NAME_DATE] = date_names,
                                              [NAME_RECORD] = record_names,
                                              [NAME_BATCH] = group_names,
                                              [NAME_SETTING] = setting_names,
                                              [NAME_OUTCOME] = outcome_names,
                                              [NAME_LIKELY_OUTCOME] = likely_outcome_names,
                                              [NAME_MEAN] = mean_names};

static int is_named(const char *name, const char *const *names) {
    char stem[32];
    for (int length = 1; length < (int)sizeof stem && name[length - 1]; length++) {
        if (!text_among_names(name + length, numberings)) continue;
        snprintf(stem, sizeof stem, "%.*s", length, name);
        if (text_among_names(stem, names)) return 1;
    }
    return text_among_names(name, names);
}

int mentions(const char *text, const char *const *words) {
    char *copy = formatted("%s", text);
    int found = 0;
    for (char *word = strtok(copy, GAPS); word; word = strtok(NULL, GAPS)) found |= text_among(word, words);
    free(copy);
    return found;
}

int name_is(const char *name, name_kind kind) { return is_named(name, names_of[kind]); }

int name_mentions(const char *name, name_kind kind) { return mentions(name, names_of[kind]); }

/* "Sample", "run no" and "compound ID" are, but not "sample mass". */
int name_is_of_rows(const char *name) {
    static const char *const marks[] = {"#", "id", NULL};
    static const char *const things[] = {"run",  "row",        "trial",  "sample", "entry",   "exp",
                                         "expt", "experiment", "serial", "vial",   "unnamed", NULL};
    return !*name || is_named(name, row_names) || (mentions(name, marks) && !mentions(name, setting_names)) ||
           (mentions(name, things) && mentions(name, numberings));
}

int name_is_of_code(const char *name, const char *of) {
    static const char *const codes[] = {"code",         "smiles", "inchi", "cas", "formula",
                                        "abbreviation", "abbr",   "mw",    NULL};
    return mentions(name, codes) || (name_extends(name, of) && text_among_names(name + strlen(of), numberings));
}

int name_extends(const char *name, const char *stem) {
    enum { SHORTEST_STEM = 2 };
    return strlen(stem) >= SHORTEST_STEM && strlen(name) > strlen(stem) &&
           text_same(formatted("%.*s", (int)strlen(stem), name), stem);
}

int names_share_a_word(const char *a, const char *b) {
    for (a += strspn(a, GAPS); *a; a += strspn(a, GAPS)) {
        const char *const word[] = {formatted("%.*s", (int)strcspn(a, GAPS), a), NULL};
        if (mentions(b, word)) return 1;
        a += strlen(*word);
    }
    return 0;
}
