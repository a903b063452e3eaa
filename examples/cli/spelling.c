#include "spelling.h"
#include "names.h"
#include <ctype.h>
#include <string.h>

/* Letter case tells symbols apart, and a symbol is short. A longer word may gain a capital by accident. */
enum { LONGEST_SYMBOL = 2, SHORTEST_PLAIN_WORD = 5, MOST_SPELLINGS = 2 * MAX_LABELS };

typedef struct {
    const char *text[MOST_SPELLINGS];
    int uses[MOST_SPELLINGS], count;
} spellings;

static int find(const spellings *all, const char *text) {
    int k = 0;
    while (k < all->count && strcmp(all->text[k], text) != 0) k++;
    return k;
}

static void tally(spellings *all, const axis *a, const sheet *s, int column) {
    for (int i = 0; s && i < s->table.rows; i++) {
        const char *cell = table_cell(&s->table, i, column);
        if (!*cell) continue;
        const int k = find(all, cell);
        if (k == MOST_SPELLINGS) die("axis %s: the limit is %d words", a->name, MAX_LABELS);
        if (k == all->count) all->text[all->count++] = cell;
        all->uses[k]++;
    }
}

static int are_two_things(const spellings *all, const char *name, const char *a, const char *b) {
    static const char *const cased[] = {"smiles", NULL}; /* c is aromatic, and C is not */
    const int i = find(all, a), k = find(all, b);
    if (i == all->count || k == all->count || !text_same(a, b)) return 0;
    if (mentions(name, cased)) return 1;
    if (strlen(a) <= LONGEST_SYMBOL && isupper((unsigned char)*a) && isupper((unsigned char)*b)) return 1;
    if (strlen(a) >= SHORTEST_PLAIN_WORD && strcmp(a + 1, b + 1) == 0) return 0;
    return all->uses[i] > 1 && all->uses[k] > 1;
}

void gather_words(axis *a, const sheet *s, const sheet *pool) {
    spellings *all = NEW(spellings, 1);
    const int given = a->label_count;
    tally(all, a, s, a->column);
    tally(all, a, pool, a->pool_column);
    for (int k = 0; k < all->count; k++) {
        const char *text = all->text[k];
        const int alike = axis_find_label(a, text);
        const char *known = alike < 0 ? NULL : a->labels[alike];
        if (known && strcmp(known, text) == 0) continue;
        if (known && !are_two_things(all, a->name, known, text)) {
            if (alike >= given && all->uses[k] > all->uses[find(all, known)]) a->labels[alike] = text;
            note("%s: \"%s\" and \"%s\" are read as one word", a->name, one_line(known), one_line(text));
            continue;
        }
        if (known)
            note("%s: \"%s\" and \"%s\" are read as two things; if they are one, spell them alike", a->name,
                 one_line(known), one_line(text));
        axis_add_label(a, text);
    }
}
