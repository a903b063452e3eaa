# What every row has in common, the warnings, and the flags that say what was guessed. Sourced by test.sh.

warns_of() { contains err "^bdc: warning: $1 .*$2"; }
is_quiet() { if grep '^bdc: warning' err; then complain 'it warned'; fi; }

# Prints a table: a seed, a header, a number of rows, and a statement in awk that prints row i. The generator is Park
# and Miller's, so every awk gives the same table.
table() {
    awk -v state=$(($1 * 7919 + 1)) -v header="$2" -v rows="$3" "
        function uniform() { state = state * 16807 % 2147483647; return state / 2147483647 }
        function step(low, high, by) { return low + by * int(uniform() * ((high - low) / by + 1)) }
        function y() { return step(200, 900, 1) / 10 }
        BEGIN { OFS = \",\"; uniform(); print header; for (i = 0; i < rows; i++) { $4 } }"
}

# Suggests from runs.csv. With the flags that it prints, it must give the same rows, and neither guess nor warn.
suggest_and_restate() {
    suggest - "$@" <runs.csv
    flags=$(sed -n '/all that was guessed/{n;p;}' err)
    eval "bdc next - \"\$@\" $flags" <runs.csv >again 2>restated || { cat err restated; return 1; }
    diff out again
    if grep -e '^bdc: warning' -e guessed -e inferred -e 'in every row' restated; then complain "it guessed under $flags"; fi
}

# A file in sheets/, its goal, and a condition that every suggestion must meet.
gives() {
    cp "$sheets/$1.csv" runs.csv
    suggest_and_restate $2 --count 8
    all_rows out "$3"
}

totals_and_ratios_are_worked_out() {
    gives binder_total --maximize=strength '$2 + $3 + $4 == $5 && $5 >= 300 && $5 <= 440'
    taken_for binder 'worked out as cement + fly_ash + slag, as in every row  *--independent'
    is_quiet
    gives binder_total '--maximize=strength --limit=binder<=350' '$2 + $3 + $4 == $5 && $5 <= 350'
    gives binder_total '--maximize=strength --setting=binder=300' '$2 + $3 + $4 == 300 && $4 >= 0'
    gives water_ratio --maximize=strength '($2 / $1 - $3) ^ 2 < 1e-10 && $3 >= 0.4 && $3 <= 0.6'
    is_quiet
    suggest water_ratio --maximize strength --setting w/c --count 4
    all_rows out '($2 / $1 - $3) ^ 2 < 1e-8'
    suggest water_ratio --maximize strength --independent
    taken_for w/c 'a setting'
    suggest water_ratio --maximize strength --axis cement --axis water --axis w/c
    warns_of w/c "--derive 'w/c = water / cement'"
}

# A header, a statement that prints a row, and the condition. The pattern must be kept in silence, in three tables.
is_kept() {
    for seed in 1 2 3; do
        table $seed "$1" 14 "$2" >runs.csv
        suggest_and_restate --maximize y --count 4
        all_rows out "$3" || { cat runs.csv err; return 1; }
        is_quiet
    done
}

equations_of_every_form_are_kept() {
    is_kept total,a,b,t,y 'a = step(2, 9, 1) / 10; b = step(1, 30, 1) / 10; print a + b, a, b, step(20, 60, 20), y()' \
        '($1 - $2 - $3) ^ 2 < 1e-12'
    is_kept c,s,w,w/b,y 'c = step(200, 400, 10); s = step(0, 150, 10); w = step(150, 200, 5); printf "%d,%d,%d,%.2f,%s\n", c, s, w, w / (c + s), y()' \
        '($3 / ($1 + $2) - $4) ^ 2 < 1e-8'
    is_kept P,v,h,E,y 'p = step(150, 300, 50); v = step(6, 12, 2); h = step(8, 14, 2); printf "%d,%d,%d,%.1f,%s\n", p, v, h, 60 * p / v / h, y()' \
        '(60 * $1 / $2 / $3 / $4 - 1) ^ 2 < 1e-6'
    is_kept a,b,V,tau,y 'a = step(1, 10, 1) / 10; b = step(1, 10, 1) / 10; v = step(2, 10, 4); printf "%s,%s,%d,%.3g,%s\n", a, b, v, v / (a + b), y()' \
        '($3 / ($1 + $2) / $4 - 1) ^ 2 < 1e-4'
    is_kept cement,ash,ash%,binder,water,w/b,y 'b = step(350, 450, 50); p = step(0, 30, 10); r = step(35, 50, 5) / 100; print b - b * p / 100, b * p / 100, p, b, b * r, r, y()' \
        '($1 + $2 - $4) ^ 2 + (100 * $2 / $4 - $3) ^ 2 + (100 * $5 / $4 - 100 * $6) ^ 2 < 1e-3'
    is_kept d,area,t,y 'd = step(4, 40, 1); printf "%d,%.1f,%d,%s\n", d, d * d * 3.14159 / 4, step(1, 3, 1), y()' \
        '($2 / $1 ^ 2 - 0.7854) ^ 2 < 1e-6'
    is_kept C,t,F,y 'c = step(100, 230, 1); printf "%d,%d,%.0f,%s\n", c, step(1, 3, 1), 1.8 * c + 32, y()' '(1.8 * $1 + 32 - $3) ^ 2 < 1'
    is_kept a,b,a:b,t,y 'b = step(5, 40, 5); k = step(1, 3, 1); print k * b, b, k ":1", step(1, 3, 1), y()' '($1 - $2 * $3) ^ 2 < 1e-4'
    is_kept a,b,sum,t,y 'a = step(10, 90, 1); b = step(10, 90, 1); print a, b, a + b + 20 * (i == 3), step(1, 3, 1), y()' '$1 + $2 == $3'
    taken_for sum '.*in every row but row 5'
    table 1 a,b,delay,y 9 'print step(1, 999, 1), step(1, 999, 1), i ? 0 : 3.8, y()' | suggest - --maximize y
    taken_for delay 'a setting'
}

# Suggested rows have more digits than typed ones, and numbers that never recur.
patterns_outlast_a_campaign() {
    for seed in 1 2 3; do
        table $seed a,b,sum,y 12 'a = step(2, 20, 1); b = step(2, 16, 1) / 2; printf "%d,%s,%.1f,%s\n", a, b, a + 3.3 * b, y()' >runs.csv
        printf '7,2.345,14.7385,50\n16,6.121,36.1993,60\n11,4.007,24.2231,70\n' >>runs.csv
        suggest_and_restate --maximize y --count 4
        all_rows out '($1 + 3.3 * $2 - $3) ^ 2 < 0.01'
    done
    table 1 gas,flow,t,y 18 'print i % 3 ? "gas" step(1, 2, 1) : "none", i % 3 ? step(100, 900, 1) / 100 : 0, 20 + i * 7 % 18 * 5, y()' | suggest - --maximize y
    taken_for gas 'a setting'
}

bounds_are_kept() {
    gives balance_left_out --maximize=yield '$1 + $2 + $3 <= 100'
    gives two_of_six --minimize=overpotential \
        '($1 > 0) + ($2 > 0) + ($3 > 0) + ($4 > 0) + ($5 > 0) + ($6 > 0) <= 2 && ($1 + $2 + $3 + $4 + $5 + $6 - 1) ^ 2 < 1e-12'
    gives none_with_amount --maximize=yield '($1 == "none") == ($2 == 0)'
    contains out '^none,0,'
    is_kept 'T start,T end,y' 'a = step(20, 80, 5); print a, a + step(5, 20, 5), y()' '$1 < $2'
    is_kept a,b,c,t,y 'a = step(1, 12, 1); b = step(1, 15 - a, 1); print a / 20, b / 20, (step(17, 19, 1) - a - b) / 20, step(1, 3, 1), y()' \
        '$1 + $2 + $3 < 1.000001'
    is_kept Stoff,Menge,t,y 'print i ? "S" step(1, 3, 1) : "Kontrolle", i ? step(1, 5, 2) : 0, step(20, 80, 10), y()' \
        '($1 == "Kontrolle") == ($2 == 0)'
}

a_stated_range_is_not_narrowed_but_warned_of() {
    set -- balance_left_out --maximize yield --axis 1=50:90 --axis 2=40:90 --axis 3=30:90
    suggest "$@"
    warns_of 'ethanol_% + acetone_% + glycol_% <= 100' --limit
    suggest "$@" --independent
    is_quiet
}

a_label_of_recipes_is_warned_of() {
    gives mix_label --maximize=strength '$1 != ""'
    warns_of mix_id '--ignore mix_id --independent'
    suggest mix_label --maximize strength --ignore mix_id --independent --count 8
    is_quiet
    awk -F, 'NR == FNR { old[$2, $3]; next } FNR > 1 && !(($2, $3) in old) { found = 1 } END { exit !found }' runs.csv out
    sed 's/^M//; 1s/mix_id/recipe/' runs.csv | suggest - --maximize strength
    warns_of recipe '--ignore recipe --independent'
    printf 'mix,cement,water,age,y\nref,310,180,7,25\nref,310,180,28,36\nash,450,190,7,37\nash,450,190,28,51\nslag,350,175,7,29\nslag,350,175,28,46\nlean,290,170,7,22\nlean,290,170,28,31\n' |
        suggest - --maximize y
    warns_of mix '--ignore mix --independent'
    is_kept ligand,donor,t,y 'print "lig" substr("abcd", 1 + i % 4, 1), i % 2 ? "N" : "P", 20 + 10 * int(i / 2), y()' '($1 ~ /[ac]$/) == ($2 == "P")'
}

a_follower_that_cannot_be_kept_is_warned_of() {
    suggest twin_columns --maximize yield --setting name --setting code
    warns_of code '--lookup code=name'
    table 1 pH,acid,t,y 9 'p = 30 + i * 4 % 9 * 5; printf "%s,%.2g,%d,%s\n", p / 10, 10 ^ (-p / 10), step(20, 60, 20), y()' | suggest - --maximize y
    warns_of acid '--ignore acid'
}

doubtful_columns_are_left_empty_or_warned_of() {
    gives product_mass --maximize=yield '$4 == ""'
    warns_of product_mg '--setting product_mg'
    gives plus_minus --maximize=yield '$1 != "" && $5 == ""'
    warns_of n '--ignore n'
    table 1 t,h,hardness,±,y,± 10 'print step(20, 60, 20), step(1, 3, 1), y(), step(1, 3, 1), y(), step(1, 3, 1)' >runs.csv
    suggest_and_restate --maximize y
    all_rows out '$2 != "" && $3 $4 $6 == ""'
    gives japanese_log --maximize=収率 '$1 == ""'
    gives top_note --maximize=liking '$1 != "" && $2 != ""'
    is_quiet
    for name in operator date; do
        sed "1s/top note/$name/" runs.csv | suggest - --maximize liking
        warns_of $name "--setting $name"
    done
    sed 's/^[bln][a-z]*,/a few drops of &/' runs.csv | sed '1s/top note/start/' | suggest - --maximize liking
    warns_of start '--setting start'
    table 1 t,mmol,mg,y 12 'v = y(); m = step(1, 3, 1); printf "%d,%d,%.0f,%s\n", step(20, 60, 20), m, 2.46 * m * v, v' | suggest - --maximize y
    warns_of mg '--ignore mg'
    table 1 force,t,d,y 12 'v = y(); d = step(4, 8, 2); printf "%.0f,%d,%d,%s\n", 0.7854 * d * d * v, step(20, 60, 20), d, v' | suggest - --maximize y
    warns_of force '--ignore force'
    table 1 left,t,h,y 10 'v = y(); print 100 - v, step(20, 60, 20), step(1, 3, 1), v' | suggest - --maximize y
    warns_of left '--ignore left'
    for stamp in '"3月" 1 + int(i / 2) "日"' '2 + int(i / 2) ".4."' '2 + int(i / 2) " de mayo"' '46083 + 2 * int(i / 2)'; do
        table 1 x,t,y 10 "print $stamp, step(20, 80, 10), y()" | suggest - --maximize y
        warns_of x 'date.*--ignore x'
    done
    for sorted in 'K2CO3 K3PO4 Cs2CO3' '1:1 1:2 1:3' '50/50 70/30 90/10'; do
        table 1 x,t,y 9 "split(\"$sorted\", x, \" \"); print x[1 + int(i / 3)], step(20, 80, 10), y()" | suggest - --maximize y
        is_quiet
    done
}

gaps_are_filled() {
    gives merged_cells --maximize=yield '$1 ~ /^(toluene|dioxane|DMF)$/'
    warns_of solvent '--fill solvent'
    equal "$(bdc report runs.csv --maximize yield --exact | best_value solvent)" dioxane
    sed 's/^,/〃,/' runs.csv | suggest - --maximize yield
    taken_for solvent '.*=toluene,dioxane,DMF '
    awk -F, -v OFS=, '{ print $2 ? $2 : "", $3, $1, $4 }' "$sheets/none_with_amount.csv" >runs.csv
    suggest_and_restate --maximize yield --count 8
    all_rows out '($3 == "none") == ($1 == 0)'
    gives blank_is_zero --maximize=strength '$2 != "" && $3 != "" && $4 != ""'
    warns_of clay_phr '--fill clay_phr=0'
    equal "$(bdc report runs.csv --maximize strength --exact | best_value clay_phr)" 0
    awk -F, -v OFS=, '{ print $5, $4, $3, $2, $1 }' runs.csv | suggest - --maximize strength
    all_rows out '$2 != "" && $3 != "" && $4 != ""'
    cut -d, -f1,2,5 runs.csv >alone.csv
    suggest - --maximize strength <alone.csv
    warns_of silica_phr '--setting silica_phr --fill silica_phr=0'
    suggest - --maximize strength --setting silica_phr --fill silica_phr=0 <alone.csv
    all_rows out '$2 != ""'
    is_quiet
}

cells_and_rows_of_published_tables() {
    for form in 's/x/x/' 's/ ± /+\/-/' '2,$s/$/ ab/' 'y/,./;,/' 's/± .*/(&)/' 's/± \(.*\)/(\1)/'; do
        equal "$(sed "$form" "$sheets/mean_and_sd_cell.csv" | bdc report - --maximize yield --exact | best_value yield)" 78.3
    done
    gives highest_lowest --maximize=Ausbeute '$1 ~ /^(Wasser|Ethanol|Aceton)$/'
    contains err 'skipped row 11 (Höchstwert), row 12 (Tiefstwert)'
    { sed -n '1p; 11,$p' runs.csv && sed -n 2,10p runs.csv; } | suggest - --maximize Ausbeute
    contains err 'skipped row 2 (Höchstwert), row 3 (Tiefstwert)'
    printf 's,b,t,u,y\na,p,20,1,0\na,q,40,2,5\nb,p,20,2,3\nb,q,40,1,9\nc,p,20,1,0\n' | bdc report - --maximize y >out
    contains out '5 done'
    printf 's,t,y\na,20,0\na,40,5\nb,20,3\nb,40,9\nc,20,0\n' | bdc report - --maximize y >out # a tie at a corner
    contains out '5 done'
}

decades_may_start_at_zero() {
    gives zero_and_decades --maximize=yield '$1 >= 0 && $1 <= 1000'
    sed 2q out >first
    all_rows first '$1 > 0.03 && $1 < 5'
    [ "$(bdc report runs.csv --maximize yield | best_value yield | cut -d. -f1)" -ge 60 ]
    equal "$(bdc next - --minimize y --axis n=0:3:1:log+1 --count 9 | sed 1d | sort | xargs)" '0, 1, 2, 3,'
}

formulas_can_be_stated() {
    keeping --axis a=1:9 --axis b=1:9 --derive 'c = -a^2 + 2(a - b)/b' --derive d=c*2 --limit 'a*b<=20'
    equal "$(sed 1q out)" a,b,c,d,result
    all_rows out '($3 + $1 ^ 2 - 2 * ($1 - $2) / $2) ^ 2 < 1e-5 && ($4 - 2 * $3) ^ 2 < 1e-3 && $1 * $2 <= 20'
    keeping --axis a=0:9 --axis b=0:9 --axis s=p,q --limit '(a>0)+(b>0)+(s="q")<=1'
    all_rows out '($1 > 0) + ($2 > 0) + ($3 == "q") <= 1'
    set -- next "$runs" --maximize yield
    refuses 'cannot follow from yield' "$@" --derive 'rate=yield/2'
    refuses 'cannot follow from' "$@" --derive rate=layers --derive layers=rate
    refuses 'bracket is missing' "$@" --derive 'rate=(temp'
    refuses 'no column "tmp"' "$@" --lookup rate=tmp
}

awkward_names_and_words_are_restated() {
    for header in '"a (\"\")",b-c,a=b,s,y' "it's,(x,1e3 g,--s,y" 'a + b,a,b,#2,y' 'T (C),T (K),"p, q",s<t,y'; do
        table 1 "$header" 12 'a = step(1, 30, 1); b = step(1, 30, 1); print a + b, a, b, i % 2 ? "1:1" : "1:2", y()' >runs.csv
        suggest_and_restate --maximize y --count 3
        all_rows out '$1 == $2 + $3'
    done
    for sheet in plate twin_columns mixture_temp formula kept_constant entry; do gives $sheet --maximize=yield 1; done
    sed 4q "$sheets/total_row.csv" >runs.csv
    suggest_and_restate --maximize yield --setting temp
    sed 3q "$sheets/kept_constant.csv" >runs.csv
    suggest_and_restate --maximize yield --from "$sheets/pool_none.csv"
}

# Counts the tables, in files named *.csv, that get a warning, and those that are said to have a pattern.
count_findings() {
    warned=0 patterned=0
    for file in *.csv; do
        bdc report "$file" "$@" >out 2>err
        if grep '^bdc: warning' err; then warned=$((warned + 1)); fi
        if grep 'in every row' err; then patterned=$((patterned + 1)); fi
    done
}

# Each kind of pattern is meant to be found in at most 1% of them.
random_tables_are_plain() {
    for seed in $(awk 'BEGIN { while (i++ < 50) print i }'); do
        rows=$((5 + seed % 8))
        table $seed a,b,c,d,y $rows 'print step(0, 3, 1), step(10, 50, 10), step(0, 100, 25), "w" step(1, 3, 1), y()' >levels$seed.csv
        table $seed a,b,c,y $rows 'a = step(0, 50, 1); print a, step(0, 99, 1) / 100, step(1, 99, 1), a + y()' >numbers$seed.csv
    done
    count_findings --maximize y
    [ $warned -le 1 ] && [ $patterned -le 5 ]
}

samples_of_real_tables_get_no_warning() {
    [ -d "$DATA/tables" ] || skip
    for task in 'agnp --minimize loss' 'autoam --maximize score' 'crossed_barrel --maximize toughness' 'fullerenes --maximize 4' \
        'p3ht --maximize 6' 'perovskite --minimize 4' 'arylation --maximize yield --minimize cost' 'suzuki --maximize 5 --maximize 6'; do
        set -- $task
        for rows in 6 10 16 30; do
            awk -v share="$rows / $(lines "$DATA/tables/$1.csv")" -v state=$rows 'BEGIN { split(share, part, "/") }
                { state = state * 16807 % 2147483647 } NR < 3 || state / 2147483647 < part[1] / part[2]' "$DATA/tables/$1.csv" >$rows.csv
        done
        shift
        count_findings "$@"
        equal $warned 0
    done
}

run_tests totals_and_ratios_are_worked_out equations_of_every_form_are_kept bounds_are_kept \
    a_stated_range_is_not_narrowed_but_warned_of a_label_of_recipes_is_warned_of doubtful_columns_are_left_empty_or_warned_of \
    patterns_outlast_a_campaign a_follower_that_cannot_be_kept_is_warned_of gaps_are_filled cells_and_rows_of_published_tables decades_may_start_at_zero formulas_can_be_stated \
    awkward_names_and_words_are_restated random_tables_are_plain samples_of_real_tables_get_no_warning
