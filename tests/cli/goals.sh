# Maps, contours, predictions and exact results. Sourced by test.sh.

# Fills in the pending rows of runs.csv, whose third column is the result, by a formula in awk.
measure() {
    awk -F, -v OFS=, "NR > 1 && \$3 == \"\" { \$3 = $1 } { print }" runs.csv >filled
    mv filled runs.csv
}

# Thirty rows of the bowl a^2 + b^2 on the unit square, chosen for a goal.
survey_bowl() {
    : >runs.csv
    for round in 1 2 3 4 5 6; do
        bdc next runs.csv "$@" --axis a=0:1 --axis b=0:1 --count 5 >>runs.csv
        measure '$1 ^ 2 + $2 ^ 2'
    done
    bdc report runs.csv "$@" --axis a=0:1 --axis b=0:1 --svg out.svg >out
    contains out.svg '<image'
    if command -v xmllint; then xmllint --noout out.svg; fi
}

a_map_covers_the_axes() {
    survey_bowl --map result
    awk -F, 'NR > 1 { n[($1 < 0.5) ($2 < 0.5)]++ } END { for (k in n) full += n[k] >= 4; exit full != 4 }' runs.csv
    awk '/model puts/ { found = $6 ^ 2 < 0.01 && ($8 - 2) ^ 2 < 0.04 } END { exit !found }' out
}

# Outside the circle of radius 0.8 lies 1 - 0.16 pi of the square, which is 50%. The band 0.7 to 0.9 is a quarter of it.
a_contour_draws_rows_to_its_level() {
    survey_bowl --contour result=0.64
    awk -F, 'NR > 11 { near += $3 > 0.49 && $3 < 0.81 } END { exit near < 10 }' runs.csv
    awk '/^Above 0.64/ { found = ($4 - 50) ^ 2 <= 16 } END { exit !found }' out
    contains out.svg "<path d='M[0-9]"
    refuses 'COLUMN=LEVEL' next runs.csv --contour result
}

surveys_take_every_kind_of_axis() {
    for goal in --map=yield --contour=yield=70; do
        bdc next "$runs" $goal $axes --count 2 >out
        all_rows out '$4 ~ /^(water|ethanol)$/'
        bdc report "$runs" $goal --axis rate --axis solvent --svg out.svg
        bdc report "$runs" $goal --axis temp --svg out.svg
    done
    bdc tune --contour 0.5 --axis x=0:1 --trials 6 -- echo {x} >out
    equal "$(lines out)" 7
}

line_with_gaps() { awk 'BEGIN { print "x,y"; for (x = 0; x <= 20; x += 2) print x "," 3 * x + 10 }'; }

predictions_are_near_the_truth() {
    line_with_gaps | bdc next - --map y --predict --count 3 >out
    equal "$(sed 1q out)" x,y,predicted_y,predicted_y_sd
    all_rows out '$2 == "" && ($3 - 3 * $1 - 10) ^ 2 < 1 && $4 > 0 && $4 < 3'
    { line_with_gaps; echo 7,; } | bdc report - --maximize y --predict >out
    awk '/row 13: y/ { found = ($4 - 31) ^ 2 < 1 } END { exit !found }' out
    bdc tune --minimize --axis x=0:1 --trials 8 --predict --log log.csv -- echo {x}
    sed 2,7d log.csv >late.csv
    all_rows late.csv '($3 - $2) ^ 2 < 0.01 && $4 != ""'
}

predictions_are_not_read_back() {
    line_with_gaps >runs.csv
    bdc next runs.csv --maximize y --count 2 >plain
    bdc next runs.csv --maximize y --count 2 --predict >table
    sed 1d plain | cat runs.csv - | bdc next - --maximize y | sed 1d >wanted
    cat runs.csv table >pasted.csv
    bdc next runs.csv --maximize y --count 2 --predict >>runs.csv
    contains runs.csv ',,predicted_y=[0-9.]*,predicted_y_sd='
    bdc next runs.csv --maximize y | sed 1d | diff wanted -
    bdc next pasted.csv --maximize y | sed -e 1d -e 's/,,$//' | diff wanted -
    bdc next pasted.csv --maximize y --predict >>pasted.csv
    tail -n 1 pasted.csv | grep '^[0-9]*,,[0-9.]*,[-0-9.e]*$'
}

exact_results_are_believed() {
    awk 'BEGIN { print "x,y"; for (x = 0; x <= 40; x++) print x "," (x == 8 ? 47 : x + 6 * (x * 7 % 5 - 2) / 2) }' >runs.csv
    bdc report runs.csv --maximize y --exact >out
    equal "$(best_value x <out)" 8
    bdc report runs.csv --maximize y --noisy >out
    [ "$(best_value x <out)" -gt 30 ]
    refuses 'not both' next runs.csv --maximize y --exact --noisy
}

run_tests a_map_covers_the_axes a_contour_draws_rows_to_its_level surveys_take_every_kind_of_axis \
    predictions_are_near_the_truth predictions_are_not_read_back exact_results_are_believed
