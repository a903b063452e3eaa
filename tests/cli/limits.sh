# Limits on results and on settings, and settings that are given. Sourced by test.sh.

# The yield rises with x, and the impurity reaches 2 at x = 6.
impure='$2 = $1 * 10; $3 = $1 ^ 2 / 18'

a_limit_on_a_result_binds_the_best() {
    set -- --maximize yield --limit 'impurity<=2' --axis x=0:10
    campaign 10 "$impure" "$@"
    equal "$(sed 1q runs.csv)" x,yield,impurity
    bdc report runs.csv "$@" --svg out.svg >out
    near "$(best_value x <out)" 5.8 0.201
    contains out 'chance of keeping the limits is \([5-9].\|100\)%'
    bdc report runs.csv --maximize yield --limit '1 <= impurity < 2' >out 2>err
    taken_for impurity 'a result, to keep from 1 to 2 .*--setting impurity'
    bdc report runs.csv --maximize yield --limit 'impurity<=-1' --svg out.svg >out
    contains out 'No row .* keeps the limits'
}

a_cautious_search_creeps_up_to_its_limit() {
    set -- --maximize yield --limit 'impurity<=2' --axis x=0:10 --cautious
    : >runs.csv
    refuses 'known to be safe' next runs.csv "$@"
    printf 'x,yield,impurity\n1,10,0.0556\n' >runs.csv
    campaign 12 "$impure" "$@"
    all_rows runs.csv '$3 <= 2.05'
    near "$(bdc report runs.csv "$@" | best_value x)" 5.7 0.3
    set -- tune --maximize --limit 'result<=5' --log log.csv
    refuses 'first log a safe trial' "$@" --cautious --axis x=0:10 -- echo {x}
    bdc "$@" --axis x=1 -- echo {x}
    bdc "$@" --cautious --axis x=0:10 --trials 10 -- echo {x}
    all_rows log.csv '$2 <= 5.05'
    equal "$(lines log.csv)" 11
    refuses 'needs a --limit on a result' next runs.csv --maximize yield --cautious --limit 'x<=3'
}

# Suggests 12 rows from an empty file, into out.
keeping() { suggest - --maximize result --count 12 "$@" </dev/null; equal "$(sort -u out | grep -c .)" 13; }

suggestions_keep_limits_on_settings() {
    keeping --axis a=0:100 --axis b=0:100 --axis c=0:100 --limit 'a+b+c=100'
    all_rows out '($1 + $2 + $3 - 100) ^ 2 < 1e-20 && length($1 $2 $3) <= 15'
    keeping --axis lc=0:4:1 --axis lp=0:4:1 --limit 'lc+lp<=4'
    all_rows out '$1 + $2 <= 4'
    keeping --axis lc=0:5:1 --axis lp=0:5:1 --limit 'lc < lp'
    all_rows out '$1 < $2'
    keeping --axis flow-rate=0:9 --axis 'T (K)=0:9' --limit '3 <= 2*flow-rate - T (K)/2 + 1 <= 4'
    all_rows out '2 * $1 - $2 / 2 >= 2 - 1e-9 && 2 * $1 - $2 / 2 <= 3 + 1e-9'
    keeping --axis a=0:1 --axis b=0:1 --axis c=0:1 --axis d=0:1 --limit a+b+c+d=1 --limit a=2b --limit 'c≥0.2'
    all_rows out '($1 + $2 + $3 + $4 - 1) ^ 2 + ($1 - 2 * $2) ^ 2 < 1e-20 && $3 >= 0.2'
    keeping --axis a=1,2,4,8,16 --axis b=1,2,4,8,16 --limit 'a+b<=12'
    all_rows out '$1 + $2 <= 12'
    keeping --axis a=0,10,25,60 --axis b=0:100 --axis c=0:100 --given d=5 --limit a+b+c+d=100
    all_rows out '$1 ~ /^(0|10|25|60)$/ && ($1 + $2 + $3 - 95) ^ 2 < 1e-20'
    printf '1,2,3\n5,1,4\n' | suggest - --maximize y --axis t=0:9 --axis T=0:9 --limit 't-T>=8'
    awk -F, '{ exit $1 - $2 < 8 }' out
    printf '1,2,3\n5,1,4\n' | suggest - --maximize 3 --limit '#1+#2=5'
    awk -F, '{ exit $1 + $2 != 5 }' out
}

tune_keeps_limits_on_settings() {
    bdc tune --maximize --axis a=0:4:1 --axis b=0:4:1 --limit 'a+b<=4' --log log.csv -- expr {a} '*' {b} + 1 >out
    equal "$(sed 1d out)" 2,2,5
    equal "$(lines log.csv)" 16
}

a_limit_chooses_among_a_pool() {
    printf 'a,b\n1,1\n1,5\n2,2\n4,4\n' >pool.csv
    equal "$(bdc next - --maximize y --from pool.csv --limit 'a+b<=4' --given rh=30 --count 4 | sort | xargs)" \
        '1,1,30, 2,2,30, a,b,rh,y'
}

a_stated_sum_overrules_the_rows() {
    suggest mixture_temp --maximize yield --count 4 --limit 'water+ethanol+glycerol=90'
    all_rows out '$1 + $2 + $3 == 90'
    suggest mixture_temp --maximize yield --count 4 --limit 'water<=20'
    all_rows out '$1 + $2 + $3 == 100 && $1 <= 20'
    taken_for water 'a setting.*--result water'
    suggest mixture_temp --maximize yield --count 4 --given water=35
    all_rows out '$1 == 35 && $2 + $3 == 65'
}

a_row_whose_shares_were_rounded_can_be_the_best() {
    printf 'a,b,c,y\n100,0,0,1\n0,100,0,2\n0,0,100,3\n33,33,33,9\n50,50,0,4\n' | bdc report - --maximize y --exact >out
    equal "$(best_value a <out) $(best_value b <out) $(best_value c <out) $(best_value y <out)" '33 33 33 9'
}

# On the triangle a + b + c = 1, a is above a half on a quarter of the area.
a_contour_is_measured_within_the_sum() {
    awk 'BEGIN { print "a,b,c,y"; for (a = 0; a <= 5; a++) for (b = 0; a + b <= 5; b++) print a / 5 "," b / 5 "," (5 - a - b) / 5 "," a / 5 }' |
        bdc report - --contour y=0.5 >out
    near "$(awk '/^Above/ { print $4 + 0 }' out)" 25 4
}

limits_that_make_no_sense_are_refused() {
    set -- next "$runs" --maximize yield --limit
    for text in temp 'temp<=' '<=3' '1<2<temp<4' 'temp+<3' '1<temp>3'; do refuses 'takes the likes of' "$@" "$text"; done
    refuses 'a --limit of its own' "$@" 'temp<=50,layers<=3'
    refuses 'own unit' "$@" 'temp<=50 K'
    refuses 'no column "tmp"' "$@" 'tmp+layers<=3'
    refuses 'an equality must be linear' "$@" 'temp*layers=90'
    refuses 'yield is a result' "$@" 'temp+yield<=3'
    refuses 'give --match' "$@" 'yield=50'
    refuses 'no value of yield' "$@" '60<yield<50'
    refuses 'setting of words' "$@" 'solvent<=1'
    refuses 'keeps the sum or limit temp+layers<=5' "$@" 'temp+layers<=5'
    refuses 'keeps the sum or limit temp<30 and temp>40' "$@" 'temp<30' --limit 'temp>40'
    refuses 'keeps the sum or limit' "$@" 'temp+layers>=50' --given temp=30
    refuses 'only on settings' next "$runs" --map yield --limit 'yield<=3'
    refuses 'COLUMN=VALUE' next "$runs" --maximize yield --given temp=20:30
}

# The best t is 30 with lot p and 70 with lot q.
a_given_word_is_held() {
    awk 'BEGIN { print "t,lot,y"; for (t = 0; t <= 100; t += 12.5) print t ",p," (-(t - 30) ^ 2) "\n" t ",q," (-(t - 70) ^ 2) }' >runs.csv
    bdc next runs.csv --maximize y --given lot=q >out
    all_rows out '$2 == "q" && ($1 - 70) ^ 2 < 100'
    near "$(bdc report runs.csv --maximize y --given lot=p | sed 1,/choice/d | best_value t)" 30 4
    bdc tune --minimize --axis x=1,2 --given load=5 --log log.csv -- echo {x}
    equal "$(bdc tune --minimize --axis x=1,2 --given load=9 --log log.csv -- echo 1{x} | sed 1d)" 1,9,11
}

run_tests a_limit_on_a_result_binds_the_best a_cautious_search_creeps_up_to_its_limit suggestions_keep_limits_on_settings \
    tune_keeps_limits_on_settings a_limit_chooses_among_a_pool a_stated_sum_overrules_the_rows \
    a_row_whose_shares_were_rounded_can_be_the_best a_contour_is_measured_within_the_sum limits_that_make_no_sense_are_refused \
    a_given_word_is_held
