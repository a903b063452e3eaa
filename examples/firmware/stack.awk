# Reads bdc.h, and then GCC's -fcallgraph-info=su for it. Prints the deepest chain of frames under each public function.
# No frame depends on the input and no function recurses, so this bounds the stack at any size of problem.
# A call through a pointer may reach every function that the source puts in a field of that name.
BEGIN { FS = "\"" }

FNR == NR {
    source[FNR] = $0
    read_source($0)
    next
}
/^node/ && match($4, /[0-9]+ bytes \(static\)/) {
    frame[$2] = substr($4, RSTART) + 0
    node[bare($2)] = $2
}
/^node/ && /bytes \(dynamic/ { fail($2 " has a frame of variable size") }
/^edge/ { callees[$2] = callees[$2] " " ($4 == "__indirect_call" ? reached_from($6) : $4) }

function fail(why) {
    print why > "/dev/stderr"
    failed = 1
}

function bare(title) {
    sub(/.*:/, "", title)
    return title
}

function add_targets(field, text) {
    for (; match(text, /bdci_[a-z_]+/); text = substr(text, RSTART + RLENGTH))
        targets[field] = targets[field] " " substr(text, RSTART, RLENGTH)
}

# A table's struct has its functions first, and its rows list them in that order.
function read_rows(text,    rows, cells, row, k) {
    for (row = split(text, rows, "{"); row > 1; row--)
        for (k = split(rows[row], cells, ","); k > 0; k--)
            if ((table, k) in column) add_targets(column[table, k], cells[k])
}

function read_source(line,    words, k) {
    if (line ~ /^typedef struct/) fields = 0
    if (line ~ /^    [a-z].*\(\*[a-z_]+\)\(/ && match(line, /\(\*[a-z_]+/)) field[++fields] = substr(line, RSTART + 2, RLENGTH - 2)
    if (line ~ /^} bdci_/) for (k = 1; k <= fields; k++) column[substr(line, 3, length(line) - 3), k] = field[k]
    if (line ~ /^static const bdci_[a-z]+( |$)/ && split(line, words, " ") && (words[3], 1) in column && line !~ /\*/) table = words[3]
    if (table) rows = rows (line ~ /^ *\/\*/ ? "" : line)
    if (table && line ~ /;/) {
        read_rows(rows)
        table = rows = ""
    }
    if (match(line, /[a-z_]+(\[[0-9]\])? = .*bdci_/)) {
        split(substr(line, RSTART), words, /[[ ]/)
        line = substr(line, RSTART + length(words[1]))
        gsub(/bdci_[a-z_]+\(/, "", line)
        add_targets(words[1], line)
    }
    if (line ~ /^(BDCI_OWN_FRAME )?static int bdci_[a-z]+_task\(.*job/) add_targets("owner", substr(line, 1, index(line, "(")))
}

# What the call at "bdc.h:line:column" may reach. A user's callback has a frame that is the user's affair.
function reached_from(place,    parts, text, name, found) {
    split(place, parts, ":")
    for (text = source[parts[2]]; match(text, /(->|\.)[a-z_]+(\[k\])?\(/); text = substr(text, RSTART + RLENGTH)) {
        name = substr(text, RSTART, RLENGTH)
        gsub(/->|\.|\[k\]|\(/, "", name)
        if (name in targets) found = found " " targets[name]
        if (name ~ /^(poll|allowed|question|formula)$/) found = found " callback"
    }
    if (!found) fail("no functions are known for the call at " place)
    return found
}

function deepest(name, list, count, below, most) {
    if (!(name in frame) && name in node) name = node[name]
    if (name in depth) return depth[name]
    # A function that the build left out has no frame. Of those not ours, memmove's is 16 bytes, and 64-bit division's 56.
    if (!(name in frame)) return name ~ /^(callback|bdci_)/ ? 0 : name ~ /^mem/ ? 16 : 56
    if (entered[name]++) return fail(name " recurses")
    for (count = split(callees[name], list, " "); count > 0; count--) {
        below = deepest(list[count])
        if (below > most) {
            most = below
            chain[name] = chain[(list[count] in frame) ? list[count] : node[list[count]]]
        }
    }
    chain[name] = bare(name) ":" frame[name] " " chain[name]
    return depth[name] = frame[name] + most
}

END {
    for (name in frame)
        if (name ~ /^bdc_|^bdci_.*_parts/) print deepest(name), chain[name]
    exit failed
}
