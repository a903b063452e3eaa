# Several results: fronts, values to match, ranges, and results that are missing. Sourced by test.sh.

# Runs so many rounds of `next` on runs.csv. A statement in awk fills in each new row.
campaign() {
    rounds=$1 formula=$2
    shift 2
    touch runs.csv
    while [ $((rounds -= 1)) -ge 0 ]; do
        bdc next runs.csv "$@" >>runs.csv 2>err || { cat err; return 1; }
        awk -F, -v OFS=, "NR > 1 && \$NF == \"\" { $formula } { print }" runs.csv >filled
        mv filled runs.csv
    done
}

front_rows() { awk '/^The front/ { on = 1 } on && /^  [0-9]/ { print $1 } !NF { on = 0 }' | xargs; }

trade_offs() { printf 't,yield,cost\n10,20,1\n20,50,3\n30,40,4\n40,80,7\n50,80,9\n60,failed,0.5\n70,,\n80,90,\n'; }

report_lists_and_draws_the_front() {
    trade_offs | bdc report - --maximize yield --minimize cost --svg out.svg >out
    equal "$(front_rows <out)" '5 3 2'
    contains out '6 done, 1 failed, 1 pending'
    contains out 'matter to cost'
    equal "$(sed '/The model along/q' out.svg | grep -c "<circle.*#d55e00")" 3
    if command -v xmllint; then xmllint --noout out.svg; fi
    equal "$(trade_offs | bdc report - --minimize cost --maximize yield | front_rows)" '2 3 5'
    equal "$(trade_offs | bdc report - --maximize yield --minimize cost --limit 'yield>20' | front_rows)" '5 3'
    equal "$(trade_offs | bdc report - --match yield=44 --minimize cost | front_rows)" '4 3 2'
    equal "$(trade_offs | bdc report - --maximize yield --minimize cost --axis t=25:80 | front_rows)" '5 4'
    equal "$({ trade_offs; echo 20,10,9; } | bdc report - --maximize yield --minimize cost | front_rows)" '5 4 2'
}

# Both results are best at x = 0, so any other row is on the front only through its noise.
a_lucky_row_on_the_front_is_named() {
    awk 'BEGIN { print "x,gain,cost"; for (x = 0; x <= 40; x++) print x "," (x == 12 ? 45 : 40 - x + 2 * (x * 7 % 5 - 2)) "," x }' >runs.csv
    bdc report runs.csv --maximize gain --minimize cost --noisy | grep 'by luck: 14'
    equal "$(bdc report runs.csv --maximize gain --minimize cost --exact | grep -c luck)" 0
}

# The front is b = 0.7, with a from 0 to 1. A row that is drawn at random is within 0.1 of it one time in five.
next_spreads_along_the_front() {
    campaign 8 '$3 = $1 - ($2 - 0.7) ^ 2; $4 = $1 ^ 2 + ($2 - 0.7) ^ 2' --maximize gain --minimize cost \
        --axis a=0:1 --axis b=0:1 --count 3
    equal "$(sed 1q runs.csv)" a,b,gain,cost
    awk -F, 'NR > 13 && ($2 - 0.7) ^ 2 < 0.01 { n++; low += $1 < 0.4; high += $1 > 0.6 } END { exit n < 8 || !low || !high }' runs.csv
}

a_value_is_matched() {
    campaign 8 '$2 = $1 ^ 2' --match viscosity=40 --axis x=0:10
    bdc report runs.csv --match viscosity=40 --axis x=0:10 --svg out.svg >out
    near "$(best_value viscosity <out)" 40 1
    near "$(sed 1,/choice/d out | best_value x)" 6.325 0.1
    near "$(bdc tune --match 0.25 --axis x=0:1 --trials 8 -- echo {x} | sed -e 1d -e 's/,.*//')" 0.25 0.02
    refuses 'COLUMN=VALUE' next runs.csv --match viscosity
}

three_lines() { awk 'BEGIN { print "x,p,q,r"; for (x = 0; x <= 20; x += 2) print x "," 3 * x "," 50 - x "," 2 * x + 1.1 }'; }

every_result_is_predicted() {
    three_lines >runs.csv
    set -- runs.csv --maximize p --limit 'q>=40' --result r
    bdc next "$@" --predict >out
    equal "$(sed 1q out | cut -d, -f5-)" predicted_p,predicted_p_sd,predicted_r,predicted_r_sd,predicted_q,predicted_q_sd
    all_rows out '($5 - 3 * $1) ^ 2 < 1 && ($9 - 50 + $1) ^ 2 < 1 && ($7 - 2 * $1 - 1.1) ^ 2 < 1'
    printf '3,,,\n17,,,\n' >>runs.csv
    bdc report "$@" --predict >out
    contains out 'row 13: a chance of \(9.\|100\)%'
    contains out 'row 14: a chance of .%'
}

a_range_bounds_predictions() {
    printf 'x,y\n0,0\n1,20\n2,40\n3,60\n4,80\n4.5,90\n6,\n' >runs.csv
    for goal in --maximize --map; do
        bdc report runs.csv $goal y --predict | awk '/row 8: y/ { found = $4 > 95 } END { exit !found }'
        bdc report runs.csv $goal y --predict --range y=0:95 | grep 'row 8: y 95 '
    done
    bdc report runs.csv --maximize y --range y=:85 2>err
    contains err '"90" in row 7 .* outside its --range'
    refuses 'x is a setting' next runs.csv --maximize y --range x=0:3
    refuses 'LOW:HIGH' next runs.csv --maximize y --range y=5
}

a_row_with_only_its_cost_is_not_suggested_again() {
    printf 'x,yield,cost\n1,5,1\n2,,2\n3,,3\n5,9,5\n' >runs.csv
    equal "$(bdc next runs.csv --maximize yield --minimize cost --count 3 | sed 1d)" 4,,
    equal "$(bdc next runs.csv --minimize cost --maximize yield --count 3 | sed 1d)" 4,,
}

tune_prints_the_front() {
    echo 'echo speed $1 size $(($1 * $1 + $2))' >program.sh
    set -- --axis level=1:4:1 --axis pad=0,5 --read speed=speed --read size=size --log log.csv
    bdc tune --maximize speed --minimize size "$@" -- sh program.sh {level} {pad} >out
    equal "$(xargs <out)" 'level,pad,speed,size 4,0,4,16 3,0,3,9 2,0,2,4 1,0,1,1'
    equal "$(bdc tune --maximize speed --limit 'size<=10' "$@" -- false {level} {pad} | sed 1d)" 3,0,3,9
    refuses 'kept every limit' tune --maximize speed --limit 'size<1' "$@" -- false {level} {pad}
    refuses 'no --axis or --read is called mass' tune --maximize speed --limit 'mass<1' "$@" -- false {level} {pad}
    bdc tune --time --minimize size --minimize time --read size=S --axis x=4 -- echo S {x} >out
    all_rows out '$2 == 4 && $3 > 0'
    refuses 'each needs a name' tune --minimize --maximize --axis x=1 -- echo {x}
}

# The yield is 80 at a loading of 4.
a_setting_can_be_a_goal() {
    set -- --minimize loading --limit 'yield>=80' --axis loading=0:10
    campaign 10 '$2 = 100 * $1 / ($1 + 1)' "$@"
    equal "$(sed 1q runs.csv)" loading,yield
    near "$(bdc report runs.csv "$@" --svg out.svg | best_value loading)" 4.2 0.201
    trade_offs | suggest - --maximize yield --minimize t --setting t --ignore cost --predict
    all_rows out '$1 != "" && NF == 5'
    equal "$(trade_offs | bdc report - --minimize t --maximize yield --axis t | front_rows)" '2 3 5 9'
    bdc tune --minimize n --limit 'result>=30' --axis n=1:9:1 --log log.csv -- expr {n} '*' {n} / '(' {n} != 2 ')' >out
    equal "$(xargs <out)" 'n,result 6,36'
    contains log.csv '^2,failed$'
    refuses 'time is a goal, but it looks set' next "$sheets/two_results.csv" --maximize yield --minimize time
    suggest two_results --maximize yield --minimize time --result time
    all_rows out '$2 == ""'
    refuses 'only result' next runs.csv --minimize loading --axis loading
    refuses 'every goal is a setting' next runs.csv --minimize loading --axis loading --limit 'loading>1'
}

# It passes within 0.3 of (0.6, 0.5), which is 28% of the square.
passes_and_fails_have_a_contour() {
    set -- --contour ok=pass --axis a=0:1 --axis b=0:1
    campaign 12 '$3 = ($1 - 0.6) ^ 2 + ($2 - 0.5) ^ 2 < 0.09 ? "pass" : "fail"' "$@" --count 4
    bdc report runs.csv "$@" --svg out.svg >out
    near "$(awk '/^Above/ { print $4 + 0 }' out)" 28 7
    near "$(best_value a <out)" 0.6 0.15
    near "$(best_value b <out)" 0.5 0.15
    sed 's/pass/1/; s/fail/0/' runs.csv | bdc report - "$@" 2>err | cmp - out
    taken_for ok '.*pass (1) or fail (0) *--range ok=0:'
    bdc next runs.csv "$@" --predict --count 4 >out
    all_rows out '$4 > 0 && $4 < 1'
    refuses 'its contour is a chance' next runs.csv --contour ok=80
}

passing_can_be_a_limit() {
    set -- --maximize speed --limit sound=pass --axis x=0:10
    campaign 12 '$2 = $1; $3 = $1 < 6 ? "yes" : "no"' "$@"
    near "$(bdc report runs.csv "$@" | best_value x)" 5.5 0.5
}

# Three in four pass, wherever they are run. A model of numbers would believe each row, as --exact tells it to.
a_verdict_limit_predicts_a_chance() {
    awk 'BEGIN { print "x,speed,ok"; for (x = 0; x < 40; x++) print x "," x "," (x % 4 == 1 ? "no" : "yes"); print "21,," }' >runs.csv
    for wanted in 'yes 75' 'no 25'; do
        bdc report runs.csv --maximize speed --limit "ok=${wanted% *}" --exact --predict >out
        near "$(awk '/row 42: ok/ { print $4 }' out)" 0.75 0.15
        near "$(awk '/row 42: a chance/ { print $6 + 0 }' out)" "${wanted#* }" 15
    done
}

a_verdict_limit_takes_any_table() {
    set -- --maximize gain --limit ok=pass
    awk 'BEGIN { print "x,gain,ok"; for (i = 0; i < 310; i++) print i % 10 "," i % 10 "," (i % 10 < 6 && i != 5) }' >runs.csv
    equal "$(bdc report runs.csv "$@" | best_value x)" 5
    printf 'x,gain,ok\n1,1,fail\n2,2,fail\n' | bdc report - "$@" >out
    contains out '2 done, 0 failed'
    printf 'x,gain,flaws\n1,1,0\n2,2,0\n3,3,2\n4,4,5\n' >runs.csv
    equal "$(bdc report runs.csv --maximize gain --limit flaws=no --result flaws | best_value x)" 2
}

tune_keeps_the_results_of_a_trial_that_breaks_a_verdict_limit() {
    set -- --read n=n= --read ok=ok: --axis x=1:4:1 --log log.csv
    echo 'case $1 in 1) echo ok: no ;; 2) echo ok: 1 ;; 3) echo ok: yes ;; 4) exit 1 ;; esac; echo n=$1' >program.sh
    for each_time in fresh resumed; do
        equal "$(bdc tune --minimize n --limit ok=pass "$@" -- sh program.sh {x} | sed 1d)" 2,2,pass
    done
    equal "$(sed 1d log.csv | sort | xargs)" '1,1,fail 2,2,pass 3,3,pass 4,failed,'
    rm log.csv
    for each_time in fresh resumed; do
        equal "$(bdc tune --maximize x --limit ok=no --read ok=ok: --axis x=1:4:1 --log log.csv -- sh program.sh {x} | sed 1d)" 1,no
    done
    equal "$(sed 1d log.csv | sort | xargs)" '1,no 2,yes 3,yes 4,failed'
}

tune_takes_pass_and_fail() {
    set -- tune --contour pass --axis x=1:100:1 --log log.csv
    for trials in 6 20; do
        bdc "$@" --trials $trials --jobs 2 -- sh -c '[ {x} -gt 70 ] && echo Test: PASSED' >out
    done
    equal "$(lines log.csv)" 21
    all_rows log.csv '$1 > 70 ? $2 == "pass" : $2 ~ /^fail/'
    awk -F, 'NR > 1 { n += ($1 - 70) ^ 2 < 100 } END { exit n < 7 }' log.csv
    bdc tune --maximize --axis x=1,2,3 --log few.csv -- sh -c '[ {x} = 2 ] && echo true || echo false' >out
    equal "$(sed 1d out) $(lines few.csv)" '2,pass 4'
    bdc tune --maximize n --limit ok=pass --read n=n= --read ok=ok: --axis x=1:4:1 -- \
        sh -c '[ {x} -lt 4 ] && echo ok: yes n={x} || echo ok: no n={x}' >out
    equal "$(sed 1d out)" 3,3,pass
}

prices_and_verdicts_are_results() {
    printf 'flour,taste,burnt,price\n300,6.5,no,$1.20\n250,7.1,no,"$1,035.00"\n200,4,yes,-$ 2\n280,7,no,$3000\n' >runs.csv
    bdc next runs.csv --maximize taste >out
    all_rows out '$1 != "" && $2 $3 $4 == ""'
    equal "$(bdc report runs.csv --maximize taste --minimize price | front_rows)" '3 2 4'
    equal "$(bdc report runs.csv --maximize taste --minimize price --limit burnt=no | front_rows)" '3 2'
    sed 's/$3000/€3000/' runs.csv | refuses 'row 5.* another currency' next - --minimize price
}

# The front is found again by comparing every pair of rows. The table is too long for the model to take whole.
the_front_of_a_real_table() {
    [ -d "$DATA/tables" ] || skip
    bdc report "$DATA/tables/arylation.csv" --maximize yield --minimize cost | front_rows | xargs -n 1 | sort -n >out
    awk -F, 'NR > 1 { y[NR] = $7 + 0; c[NR] = $8 + 0 } END {
        for (i = 2; i <= NR; i++) {
            for (k = 2; k <= NR && !(y[k] >= y[i] && c[k] <= c[i] && (y[k] > y[i] || c[k] < c[i])); k++) continue
            if (k > NR) print i
        }
    }' "$DATA/tables/arylation.csv" | diff - out
}

run_tests report_lists_and_draws_the_front a_lucky_row_on_the_front_is_named \
    next_spreads_along_the_front a_value_is_matched every_result_is_predicted \
    a_range_bounds_predictions a_row_with_only_its_cost_is_not_suggested_again tune_prints_the_front a_setting_can_be_a_goal \
    passes_and_fails_have_a_contour passing_can_be_a_limit tune_takes_pass_and_fail prices_and_verdicts_are_results \
    a_verdict_limit_predicts_a_chance a_verdict_limit_takes_any_table \
    tune_keeps_the_results_of_a_trial_that_breaks_a_verdict_limit the_front_of_a_real_table
