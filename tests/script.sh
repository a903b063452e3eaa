# The harness of the test scripts. A test is a function, which runs in an empty folder and fails at its first error.
root=$PWD
CC=${CC:-cc} MAKE=${MAKE:-make}
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT
case ${DATA:=../shared/data} in /*) ;; *) DATA=$root/$DATA ;; esac

run_tests() {
    for name in "$@"; do
        mkdir "$scratch/$name"
        (set -e; cd "$scratch/$name"; "$name") >"$scratch/log" 2>&1 </dev/null
        case $? in
        0) echo "ok $name" ;;
        77) echo "skipped $name" ;;
        *) tail -n 20 "$scratch/log" | sed 's/^/| /'; echo "FAILED $name" ;;
        esac
    done
}

skip() { exit 77; }
needs() { for tool in "$@"; do command -v "$tool" >/dev/null || skip; done; }
complain() { echo "$@"; exit 1; }
build() { MAKEFLAGS= "$MAKE" -s -C "$root" CC="$CC" "$@"; }

equal() { [ "$1" = "$2" ] || complain "\"$1\" is not \"$2\""; }
contains() { grep -q -e "$2" "$1" || { cat "$1"; complain "$1 lacks \"$2\""; }; }
lines() { awk 'END { print NR }' "$1"; }

# Waits for a file to have this many lines, for up to a minute.
await_lines() {
    waited=0
    until [ -f "$1" ] && [ "$(lines "$1")" -ge "$2" ]; do
        [ $((waited += 1)) -lt 1200 ] || complain "$1 never had $2 lines"
        sleep 0.05
    done
}
