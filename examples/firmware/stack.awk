# Reads GCC's -fcallgraph-info=su, and prints the deepest chain of frames under each public function.
# No frame depends on the input and no function recurses, so this bounds the stack at any size of problem.
BEGIN { FS = "\"" }
/^node/ && match($4, /[0-9]+ bytes \(static\)/) { frame[$2] = substr($4, RSTART) + 0 }
/^node/ && /bytes \(dynamic/ { fail($2 " has a frame of variable size") }
/^edge/ { callees[$2] = callees[$2] " " $4 }

function fail(why) {
    print why > "/dev/stderr"
    failed = 1
}

function deepest(name, list, count, below, most) {
    if (name in depth) return depth[name]
    # Not ours: a callback's frame is the caller's affair, memmove's is 16 bytes, and 64-bit division's 56.
    if (!(name in frame)) return name == "__indirect_call" ? 0 : name ~ /^mem/ ? 16 : 56
    if (entered[name]++) return fail(name " recurses")
    for (count = split(callees[name], list, " "); count > 0; count--) {
        below = deepest(list[count])
        if (below > most) most = below
    }
    return depth[name] = frame[name] + most
}

END {
    for (name in frame)
        if (name ~ /^bdc_/) print deepest(name), name
    exit failed
}
