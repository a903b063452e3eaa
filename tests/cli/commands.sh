# The conventions, and next, report and dcor. Sourced by test.sh.

conventions() {
    bdc --help >out
    contains out 'bdc next runs.csv'
    [ "$(lines out)" -le 24 ]
    for page in next:--from report:--svg dcor:--target tune:--warmup; do
        bdc ${page%:*} --help >out
        contains out "^Usage: bdc ${page%:*}"
        contains out "${page#*:}"
        bdc help ${page%:*} | cmp - out
    done
    equal "$(bdc --version)" "bdc $(sed -n 's/^#define BDC_VERSION "\(.*\)"/\1/p' "$root/bdc.h")"
    refuses 'give a command'
    refuses 'no option --maximal' next "$runs" --maximal yield
    refuses 'absent.csv' next absent.csv --maximize yield
    refuses 'no column "yeild". It has 1 "temp"' next "$runs" --maximize yeild
    refuses 'from 1 to 1000' next "$runs" --maximize yield --count 0
    refuses 'only one result' next "$runs" --maximize yield --map temp
    refuses 'two goals' next "$runs" --maximize yield --minimize yield
    for axis in temp=80:20 temp=20-80 temp=20: temp=0:9:log temp=1:9:0 temp=a,a temp=; do
        refuses 'axis temp' next "$runs" --maximize yield --axis $axis
    done
}

next_keeps_to_the_axes_and_leaves_the_file() {
    cp "$runs" runs.csv
    bdc next runs.csv --maximize yield $axes --count 6 >out
    cmp "$runs" runs.csv
    equal "$(sed 1q out)" "$(sed 1q runs.csv)"
    equal "$(sort -u out | grep -c .)" 7
    all_rows out '$1 >= 20 && $1 <= 80 && $2 >= 0.01 && $2 <= 10 && $3 ~ /^[1-8]$/ && $4 ~ /^(water|ethanol)$/ && $5 == ""'
    bdc next - --maximize yield $axes --count 6 <runs.csv | cmp - out
}

next_says_what_it_inferred() {
    bdc next "$runs" --maximize yield 2>err
    for range in 'temp=20.5:' 'rate=0.01:4.38:log' 'layers=1:8:1' 'solvent=ethanol,water'; do contains err "inferred $range"; done
}

next_answers_in_the_dialect() {
    printf 'x;y\r\n0,25;1\r\n0,75;2\r\n' | bdc next - --maximize y --axis x=0.25:0.75:0.25 >out
    printf 'x;y\r\n0,5;\r\n' | cmp - out
}

next_passes_over_pending_and_failed_rows() {
    printf 'x,y\n0,5\n0.1,\n0.2,FAILED\n0.3,nan\n' >runs.csv
    equal "$(bdc next runs.csv --minimize y --axis x=0:0.4:0.1 --count 3 | sed 1d)" 0.4,
    refuses 'has been tried' next runs.csv --minimize y --axis x=0:0.3:0.1
    bdc report runs.csv --minimize y >out
    contains out '1 done, 2 failed, 1 pending'
}

next_finds_an_optimum_from_an_empty_file() {
    : >runs.csv
    for round in 1 2 3 4 5 6 7 8 9 10; do
        bdc next runs.csv --maximize y --axis x=0:10 --axis size=64,1,8 --count 2 >>runs.csv
        awk -F, -v OFS=, '$3 == "" { $3 = -($1 - 7) ^ 2 - ($2 != 8) } { printf "%s%s", (NR > 1 ? "\n" : ""), $0 }' runs.csv >filled
        mv filled runs.csv
    done
    equal "$(lines runs.csv)" 21
    awk -F, 'NR > 1 && $3 > -0.01 { found = 1 } END { exit !found }' runs.csv
}

next_appends_in_the_encoding() {
    needs iconv
    printf 'x\ty\r\né\t1' | iconv -f UTF-8 -t UTF-16 >runs.csv
    bdc next runs.csv --maximize y --axis x=é,😀 >>runs.csv
    equal "$(iconv -f UTF-16 -t UTF-8 runs.csv)" "$(printf 'x\ty\r\né\t1\r\n😀\t\r')"
}

next_chooses_untried_rows_of_a_pool() {
    printf 'id,a,b,y\nP,1,0.125,3\nQ,2,0.25,\n' >runs.csv
    printf 'B;A;ID\n0,125;1;P\n0,25;2;Q\n0,3333333;3;R\n0,5;4;S\n0,75;5;T\n1;6;U\n' >pool.csv
    equal "$(bdc next runs.csv --maximize y --from pool.csv --count 9 | sed 1d | sort | xargs)" \
        'R,3,0.3333333, S,4,0.5, T,5,0.75, U,6,1,'
    equal "$(bdc next runs.csv --maximize y --from pool.csv --axis a=1:3 --axis b --count 9 | sed 1d)" 'R,3,0.3333333,'
    refuses 'no row left' next runs.csv --maximize y --from runs.csv
}

a_long_file_is_thinned_but_not_forgotten() {
    awk 'BEGIN { print "a,b,y"; for (i = 0; i < 1600; i++) if (i != 77) print i % 40 "," int(i / 40) "," i % 40 + int(i / 40) }' >runs.csv
    equal "$(bdc next runs.csv --maximize y | sed 1d)" 37,1,
}

report_finds_the_best_row_and_what_matters() {
    bdc report "$runs" --maximize yield >out
    contains out "row $(awk -F, 'NR > 1 && $5 > top { top = $5; row = NR } END { print row }' "$runs")\$"
    contains out 'May still be gained: up to about [0-9]'
    equal "$(awk 'after { print $1; exit } /matter/ { after = 1 }' out)" temp
}

report_is_not_fooled_by_a_lucky_row() {
    for repeats in 1 60; do # the second is long enough to be merged
        awk -v n=$repeats 'BEGIN { print "x,y"; while (n--) print "2,5\n2,5.1\n2,4.9\n2,5\n8,6\n8,1\n8,2\n8,1" }' >runs.csv
        equal "$(bdc report runs.csv --maximize y | awk '$1 == "x" { print $2; exit }')" 2
    done
}

text_stays_text() {
    printf '"<b>&x",=y\n"a,""b""",1\n<script>,2\n' >runs.csv
    bdc next runs.csv --maximize==y --axis '<b>&x=a\,"b",<script>,=1+1' >out
    printf '%s\n' "<b>&x,\"'=y\"" "\"'=1+1\"," | cmp - out
    sed 1d out | sed 's/$/3/' >>runs.csv
    bdc report runs.csv --maximize==y --svg out.svg >out
    contains out ' =1+1$'
    equal "$(grep -c -e '<script' -e '<b>' out.svg)" 0
    contains out.svg polygon
    bdc report runs.csv --maximize==y --svg | cmp - out.svg
    refuses 'overwrite' report runs.csv --maximize==y --svg ./runs.csv
    if command -v xmllint; then xmllint --noout out.svg; fi
}

dcor_matches_the_definition() {
    printf 'x,y\n0,5\n1,1\n3,4\n7,0\n8,9\n12,2\n4,\n5,failed\n' | bdc dcor - --target y >out
    contains out '^x  *0.4854  *0.0066 .* 6$' # r = 0.5 / sqrt(641 / 6 * 107 / 2)
}

dcor_sees_what_pearson_misses() {
    for half in 30 3000; do # by shuffles, and by the chi-square test
        awk -v n=$half 'BEGIN {
            print "flat,noise,side,x,y"
            for (i = -n; i <= n; i++) for (k = 0; k < 2; k++) print "1," k "," (4 * i * i > n * n ? "out" : "in") "," i "," i * i
        }' | bdc dcor - --target y >out
        equal "$(awk 'NR > 1 { print $1, $3, ($4 < 0.01) }' out | sed 2q | xargs)" 'side - 1 x 0.0000 1'
        equal "$(awk 'NR > 3 { print $2, ($4 > 0.3) }' out | xargs)" '0.0000 1 0.0000 1'
    done
}

run_tests conventions next_keeps_to_the_axes_and_leaves_the_file next_says_what_it_inferred next_answers_in_the_dialect \
    next_passes_over_pending_and_failed_rows next_finds_an_optimum_from_an_empty_file next_appends_in_the_encoding \
    next_chooses_untried_rows_of_a_pool a_long_file_is_thinned_but_not_forgotten report_finds_the_best_row_and_what_matters \
    report_is_not_fooled_by_a_lucky_row text_stays_text dcor_matches_the_definition dcor_sees_what_pearson_misses
