#!/bin/sh
# Runs the test programs and scripts that are named, and counts the lines that they print.
# One that crashes, or reports nothing, counts as a failure.
passed=0 failed=0 skipped=0
count() { printf '%s\n' "$output" | grep -c "^$1 "; }

# The scripts share build/, so they take turns, but they run beside the programs.
logs=$(mktemp -d) || exit 1
trap 'rm -rf "$logs"' EXIT
log_of() { echo "$logs/$(echo "$1" | tr / -)"; }
run() {
    "$@" >"$(log_of "$test")" 2>&1
    echo $? >"$(log_of "$test").status"
}

# Whoever makes a program's folder runs it.
run_programs() {
    for test; do
        if [ "${test%.sh}" = "$test" ] && mkdir "$(log_of "$test").taken" 2>/dev/null; then run "$test"; fi
    done
}

run_programs "$@" &
# These stay in the foreground, since some test signals that a background job would ignore.
for test; do [ "${test%.sh}" = "$test" ] || run sh "$test"; done
run_programs "$@"
wait

for test; do
    output=$(cat "$(log_of "$test")")
    status=$(cat "$(log_of "$test").status") || status=1
    ok=$(count ok) bad=$(count FAILED) absent=$(count skipped)
    if [ $bad -eq 0 ] && { [ $status -ne 0 ] || [ $((ok + absent)) -eq 0 ]; }; then
        output=$(printf '%s\nFAILED %s ended with status %d' "$output" "$test" $status)
        bad=1
    fi
    printf '%-44s %3d ok\n' "$test" $ok
    printf '%s\n' "$output" | sed -e '/^ok /d' -e '/^$/d' -e 's/^/    /'
    passed=$((passed + ok)) failed=$((failed + bad)) skipped=$((skipped + absent))
done

[ $skipped -eq 0 ] || echo "$skipped skipped, for want of a tool or of data"
echo "$passed passed, $failed failed"
[ $failed -eq 0 ] && [ $passed -gt 0 ]
