/* What a column's name suggests. The words are mostly English, so this only settles what the cells cannot. */
#ifndef CLI_NAMES_H
#define CLI_NAMES_H

typedef enum {
    NAME_NOTES,
    NAME_DATE,
    NAME_RECORD, /* who ran it, and the like */
    NAME_BATCH,
    NAME_SETTING,
    NAME_OUTCOME,
    NAME_LIKELY_OUTCOME,
    NAME_MEAN
} name_kind;

int name_is(const char *name, name_kind kind);            /* alone, or as in "Batch no." and "RunOrder" */
int name_mentions(const char *name, name_kind kind);      /* as one of its words */
int mentions(const char *text, const char *const *words); /* the same for any list, which ends with NULL */
int name_is_of_rows(const char *name);
int name_is_of_code(const char *name, const char *of); /* as "SMILES" is, or "solvent no" of "solvent" */
int name_extends(const char *name, const char *stem);  /* as "salt mg" does "salt" */
int names_share_a_word(const char *a, const char *b);

#endif
