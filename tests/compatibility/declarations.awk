# Reads a frozen bdc.h, preprocessed and on one line, and writes a program that holds today's bdc.h to it.
# The old enums and structs are declared again with the prefix old_, and SAME compares them as it compiles.
BEGIN {
    RS = ";"
    print "#include \"bdc.h\""
    print "#define SAME(name, condition) typedef char name[(condition) ? 1 : -1]"
}

# The name in "const bdc_real *x" or "int (*poll)(void *user)".
function declared(text) {
    sub(/\).*/, "", text)
    match(text, /[A-Za-z_0-9]+ *$/)
    text = substr(text, RSTART)
    sub(/ +$/, "", text)
    return text
}

function hold_enum(text,    name, values, count, i) {
    name = declared(text)
    sub(/.*[{]/, "", text)
    sub(/[}].*/, "", text)
    gsub(/ /, "", text)
    count = split(text, values, ",")
    gsub(/BDC_/, "old_BDC_", text)
    print "typedef enum {" text "} old_" name ";"
    print "SAME(size_of_" name ", sizeof(" name ") == sizeof(old_" name "));"
    for (i = 1; i <= count; i++) print "SAME(value_of_" values[i] ", (int)" values[i] " == (int)old_" values[i] ");"
}

function note_fields(text,    parts, count, i) {
    body = body text ";"
    sub(/\).*/, "", text)
    count = split(text, parts, ",")
    for (i = 1; i <= count; i++) fields[++field_count] = declared(parts[i])
}

# Only a config, which comes with its size, and a sample, which only the library makes, may grow.
# Pointers to two fields can be compared only if the fields have one type.
function hold_struct(name,    old, field, i) {
    old = "old_" name
    print "typedef struct {" body "} " old ";"
    print "SAME(size_of_" name ", sizeof(" name ") " (name ~ /^bdc_(config|sample)$/ ? ">=" : "==") " sizeof(" old "));"
    for (i = 1; i <= field_count; i++) {
        field = fields[i]
        print "SAME(offset_of_" name "_" field ", offsetof(" name ", " field ") == offsetof(" old ", " field "));"
        print "int type_of_" name "_" field "(" name " *a, " old " *b) { return &a->" field " == &b->" field "; }"
    }
    body = ""
    field_count = 0
}

# A program may take a function's address or call it, and a macro can make those two different things.
function hold_function(text,    name, result, parameters, parts, arguments, count, i) {
    sub(/^ *extern /, "", text)
    parameters = substr(text, index(text, "("))
    result = substr(text, 1, index(text, "(") - 1)
    name = declared(result)
    sub(name " *$", "", result)
    count = split(parameters, parts, ",")
    for (i = 1; i <= count; i++) arguments = arguments (i > 1 ? ", " : "") declared(parts[i])
    print result "(*address_of_" name ")" parameters " = " name ";"
    print result "call_" name parameters " { return " name "(" arguments "); }"
}

/^ *$/ || /typedef double bdc_real/ { next }
/typedef enum/ { hold_enum($0); next }
/typedef struct *[{]/ { sub(/.*[{]/, ""); note_fields($0); next }
/^ *[}]/ { hold_struct(declared($0)); next }
field_count > 0 { note_fields($0); next }
/^ *extern / { hold_function($0); next }
/typedef struct bdc_study bdc_study/ { print "SAME(tag_of_study, sizeof((bdc_study *)0 == (struct bdc_study *)0));"; next }
{ print "#error not understood: " $0 }

END { print "int main(void) { return 0; }" }
