# What the columns and rows of a sheet mean. Each test has a file in sheets/, and others of its kind. Sourced by test.sh.

sheets=$root/tests/cli/sheets

# Suggests from a file in sheets/, or from standard input, into out and err.
suggest() {
    file=$1
    shift
    [ "$file" = - ] || file=$sheets/$file.csv
    bdc next "$file" "$@" >out 2>err || { cat err; return 1; }
}
taken_for() { contains err "^  $1  *$2"; }
best_value() { awk -v name="$1" '$1 == name { print $2; exit }'; }

another_result_is_left_empty() {
    suggest two_results --maximize yield --count 3
    all_rows out '$1 != "" && $2 != "" && $4 == ""'
    taken_for cost 'another result.* --setting cost'
    suggest two_results --minimize cost
    all_rows out '$2 != "" && $3 == ""'
    sed 1s/cost/haze/ "$sheets/two_results.csv" | suggest - --maximize yield
    all_rows out '$4 == ""'
    printf 't,y,price\n20,1,120\n40,5,250\n60,3,400\n50,4,150\n30,2,300\n' | suggest - --maximize y
    all_rows out '$3 == ""'
    for low in '<0.1' trace; do
        printf 't,y,haze\n20,1,%s\n40,5,0.43\n60,3,%s\n50,4,%s\n' "$low" "$low" "$low" | suggest - --maximize y
        all_rows out '$3 == ""'
    done
    for naming in '--setting cost' '--axis temp --axis time --axis cost'; do
        suggest two_results --maximize yield $naming
        all_rows out '$1 != "" && $2 != "" && $4 != ""'
    done
}

settings_may_follow_the_result() {
    printf 'y,a,b\n1,0.37,11.3\n4,0.92,17.9\n2,0.58,12.1\n' | suggest - --maximize y
    all_rows out '$2 != "" && $3 != ""'
    printf 'a,y,b\n1,13,10\n4,42,20\n2,27,10\n7,31,20\n' | suggest - --maximize y
    all_rows out '$1 != "" && $3 != ""'
    printf 'V1,V2,V3\n0.13,0.71,3\n0.47,0.29,5\n0.83,0.57,4\n' | suggest - --maximize V3
    all_rows out '$1 != "" && $2 != ""'
}

replicate_columns_are_left_empty() {
    for goal in mean y1 y3; do
        suggest reps --maximize $goal
        all_rows out '$1 != "" && $2 != "" && $3 $4 $5 $6 == ""'
    done
    sed '1s/y1.*/first,second,third,yield/; 2s/10$/11/' "$sheets/reps.csv" | suggest - --maximize yield
    all_rows out '$1 != "" && $2 != "" && $3 $4 $5 == ""'
    printf 't,set,y\n1,20,21\n3,40,39\n1,60,58\n2,80,77\n' | suggest - --maximize y
    all_rows out '$2 != ""'
    printf 'temp,left,right,average\n20,10,15,12.5\n40,30,20,25\n50,40,,40\n' | suggest - --maximize average
    all_rows out '$1 != "" && $2 $3 == ""'
}

numbers_that_count_rows_are_not_settings() {
    suggest entry --maximize yield
    all_rows out '$1 $2 $3 == "" && $4 != ""'
    printf 'Versuch,temp,y\n13,20,1\n11,40,5\n15,60,3\n12,50,4\n14,30,2\n' | suggest - --maximize y
    all_rows out '$1 == "" && $2 != ""'
    printf 'run,temp,y\n1,20,1\n2,40,5\n2,40,6\n3,60,3\n4a,50,4\n5,30,2\n' | suggest - --maximize y
    all_rows out '$1 == "" && $2 != ""'
    printf 'old_index,NCO index,y\n964,100,1\n17,105,5\n1203,115,3\n' | suggest - --maximize y
    all_rows out '$1 == "" && $2 != ""'
    printf 'n,y\n1,1\n2,5\n3,3\n4,4\n5,2\n' | suggest - --maximize y --noisy
    all_rows out '$1 != ""'
    printf 'batch,layers,y\n16,1,1\n32,2,5\n64,3,3\n16,4,4\n32,5,2\n' | suggest - --maximize y
    all_rows out '$1 != "" && $2 != ""'
}

records_are_not_settings() {
    printf 'Versuch,Batch no.,Run date,when,Operator name,t,y\n1,1,20260301,3 Mar,Al,20,1\n2,1,20260301,3 Mar,Bo,40,5\n4,2,20260304,4 Mar,Al,30,2\n' |
        suggest - --maximize y
    all_rows out '$1 $2 $3 $4 $5 == "" && $6 != ""'
    printf 'sowing date,y\n90,1\n120,5\n105,2\n' | suggest - --maximize y
}

twin_columns_stay_together() {
    suggest twin_columns --maximize yield --count 15
    all_rows out '$1 "=" $2 ~ /^(water=O|ethanol=CCO|methanol=CO)$/'
    taken_for code 'follows name.* --independent'
    sed -e 's/,O,/,100,/; s/,CCO,/,78.4,/; s/,CO,/,64.7,/; 1s/code/bp/' "$sheets/twin_columns.csv" | suggest - --map yield --count 9
    all_rows out '$1 "=" $2 ~ /^(water=100|ethanol=78.4|methanol=64.7)$/'
    printf 'C,K,y\n20,293.15,1\n70,343.15,2\n35,308.15,5\n50,323.15,6\n25,298.15,2\n' | suggest - --maximize y --count 3
    all_rows out '($2 - $1 - 273.15) ^ 2 < 1e-12'
    sed '1s/code/tag/; $d' "$sheets/twin_columns.csv" | suggest - --maximize yield
    taken_for tag 'follows name'
    printf 'dye,dye no,t,y\nred,1,20,1\nblue,2,40,3\nred,1,30,2\n' | suggest - --maximize y
    taken_for 'dye no' 'follows dye'
    printf 'ring,SMILES,t,y\nbenzene,c1ccccc1,20,1\ncyclohexane,C1CCCCC1,40,3\n' | suggest - --maximize y
    taken_for SMILES 'follows ring'
    suggest twin_columns --maximize yield --independent
    taken_for code 'a setting'
    printf 'a,b,y\np,u,1\nq,v,2\nr,w,3\n' | suggest - --maximize y # three rows pair up by chance
    taken_for b 'a setting'
    printf 'a,b,c,y\n1,7,2,1\n4,2,6,2\n9,9,1,7\n9,9,3,8\n9,9,5,9\n9,9,8,7\n' | suggest - --maximize y # so does a best corner
    taken_for b 'a setting'
}

summary_rows_are_skipped_wherever_they_stand() {
    cp "$sheets/total_row.csv" runs.csv
    bdc next runs.csv --maximize yield >>runs.csv
    equal "$(bdc report runs.csv --maximize yield 2>err | best_value yield)" 55
    contains err 'skipped row 8 (Total)'
    bdc report "$sheets/summary_rows.csv" --maximize yield >out 2>err
    contains out '6 done'
    contains err 'row 8 (Mean), row 9 (SD), row 10 (Max)'
    awk -F, -v OFS=, '{ print $4, $3, $2, $1 }' "$sheets/summary_rows.csv" | bdc report - --maximize yield >out
    contains out '6 done'
    printf 's,t,y\na,20 C,1%%\na,40 C,2%%\nb,30 C,5%%\nTotal,90,8\n' | suggest - --maximize y
    all_rows out '$2 ~ /^[2-4][0-9] C$/'
    printf 's,t,y\nAverage,35,3.5\na,20,1\na,40,2\na total,60,3\nb,30,5\nb,50,6\nb total,80,11\n' >runs.csv
    bdc report runs.csv --maximize y >out
    contains out '4 done'
}

summary_rows_need_no_known_label() {
    for rows in 'Yhteensä,240,203' ',240,203' ',,203' 'Media,40,33.8\nDesv.,17.9,16.2\nRango,40,45' 'Mean,40,33.8\nSD,1,2'; do
        { sed '$d' "$sheets/total_row.csv" && printf "$rows\nwater,30,22\n"; } | bdc report - --maximize yield >out
        contains out '7 done'
    done
    square='a,b,y\n1,1,10\n1,3,20\n3,1,30\n3,3,42\n'
    printf "${square}8,8,102\n" | bdc report - --maximize y >out
    contains out '4 done'
    printf "${square}2,2,25.5\n" | bdc report - --maximize y >out # its centre
    contains out '5 done'
    printf 's,y\nTHF,10\nDMF,20\nDCM,30\nNMP,42\nDMA,25.5\n' | bdc report - --maximize y >out
    contains out '5 done'
    printf 's,y\nTHF,10\nTHF,20\nDCM,30\nDCM,42\nDMA,25\n' | bdc report - --maximize y >out # the median, by chance
    contains out '5 done'
}

settings_that_sound_like_summaries_are_kept() {
    printf 'pool,k,y\nmax,2,5\nmean,3,4\nsum,2,7\nmax,4,6\nmean,5,3\nfirst,3,1\nlast,4,2\n' | bdc report - --maximize y >out
    contains out '7 done'
    printf 'dopant,t,y\nS,20,5\nSe,30,4\nN,25,7\nP,40,6\nB,50,1\n' | bdc report - --maximize y >out
    contains out '5 done'
    printf 't,y,notes\n20,5,\n30,4,average\n25,7,\n40,6,\n' | bdc report - --maximize y >out
    contains out '4 done'
}

a_word_among_numbers_is_a_value() {
    suggest kept_constant --maximize yield --count 8
    all_rows out '$2 ~ /^(5|none)$/'
    contains out none
    sed 3q "$sheets/kept_constant.csv" | suggest - --maximize yield --from "$sheets/pool_none.csv" --count 4
    equal "$(sed 1d out | sort | xargs)" '60,5, 80,none,'
    sed s/none/-/ "$sheets/kept_constant.csv" | suggest - --maximize yield
    taken_for additive '.*additive=5,- '
    sed 4q "$sheets/total_row.csv" | suggest - --maximize yield
    taken_for solvent 'kept at water.*solvent=WORD,WORD'
    printf 'a,t,y\n5,rt,1\n10,40,2\n5,60,3\n10,rt,4\n' | suggest - --maximize y
    taken_for t '.*t=rt,40,60'
}

letter_case_parts_words_that_recur() {
    equal "$(bdc report "$sheets/case_words.csv" --maximize yield | best_value metal)" CO
    equal "$(bdc report "$sheets/case_words.csv" --maximize yield --axis temp --axis metal=Co,Ni | best_value yield)" 40
    printf 's,t,y\nthf,1,9\nTHF,3,2\nTHF,7,3\nDMF,3,4\n' | suggest - --maximize y
    taken_for s '.*s=THF,DMF '
    contains err 'read as one word'
}

a_screen_of_words_is_an_axis() {
    suggest screen --maximize yield --count 4
    all_rows out '$2 ~ /^(water|ethanol|toluene|THF|DMF|MeCN)$/'
    sed '$d' "$sheets/screen.csv" | suggest - --maximize yield
    taken_for solvent 'a setting'
    sed '1s/solvent/liuotin/; $d' "$sheets/screen.csv" >runs.csv
    suggest - --maximize yield <runs.csv
    taken_for liuotin 'a setting'
    for order in '$2, $1, $3' '$1, $3, $2'; do
        awk -F, -v OFS=, "{ print $order }" runs.csv | suggest - --maximize yield
        taken_for liuotin '.*left out'
    done
    printf 't,solvent,y\n1,a,1\n2,,2\n3,b,3\n4,a,1\n' | refuses 'row 3, column 2 (solvent): the cell is empty' next - --maximize y
}

mixed_units_are_named() {
    refuses 'mixed units, min and h' next "$sheets/mixed_units.csv" --maximize yield
    refuses 'mixed units, min and h' next "$sheets/mixed_units.csv" --maximize yield --axis time=1:200
}

labels_are_not_numbers_with_units() {
    printf 'aryl,t,y\n1a,20,1\n2a,40,5\n7a,30,3\n1a,50,2\n' | suggest - --maximize y --count 12
    all_rows out '$1 ~ /^[127]a$/'
    printf 't,y\n1h,1\n2h,5\n4h,3\n' | suggest - --maximize y
    equal "$(sed 1d out)" 3h,
}

mixtures_keep_their_sum() {
    suggest mixture_temp --maximize yield --count 8
    all_rows out '$1 + $2 + $3 == 100 && $4 >= 25 && $4 <= 78'
    contains err 'water + ethanol + glycerol = 100'
    suggest mixture_temp --map yield --count 4 --axis water=0:100:5 --axis ethanol=0:100:5 --axis glycerol=0:50:5
    all_rows out '$1 + $2 + $3 == 100 && $1 % 5 + $2 % 5 == 0 && $3 <= 50'
    printf 'a,t,b,c,y\n0.33,20,0.33,0.33,5\n0.5,70,0.25,0.25,3\n0.1,40,0.7,0.2,4\n0.2,30,0.1,0.7,1\n' | suggest - --maximize y --count 5
    all_rows out '($1 + $3 + $4 - 1) ^ 2 < 1e-16'
    sed 's/^57,24/57,14/' "$sheets/mixture_temp.csv" | suggest - --maximize yield --count 4
    all_rows out '$1 + $2 + $3 == 100'
    contains err 'in every row but row 4'
    printf 'a,b,c,y\n200,150,150,5\n250,100,150,3\n300,100,100,4\n220,180,100,1\n' | suggest - --maximize y --count 3
    all_rows out '$1 + $2 + $3 == 500'
    refuses 'keeps the sum' next "$sheets/mixture_temp.csv" --maximize yield --axis water=0:9 --axis ethanol=0:9 --axis glycerol=0:9
    suggest mixture_temp --maximize yield --count 4 --independent
    if all_rows out '$1 + $2 + $3 == 100'; then complain 'the sum was kept'; fi
}

a_plate_is_not_spent_on_one_spot() {
    suggest plate --maximize yield --count 96
    equal "$(lines out)" 97
    awk -F, 'NR > 1 { t[NR] = $3; h[NR] = $4 } END {
        for (i in t) { n = 0; for (k in t) n += (t[i] - t[k]) ^ 2 <= 9 && (h[i] - h[k]) ^ 2 <= 0.16; if (n > 24) exit 1 }
    }' out
    printf 'x,y\n1,1\n9,2\n' | suggest - --maximize y --axis x=1:30:1 --count 28 # spreading loses no row
    equal "$(sort -u out | grep -c .)" 29
}

columns_that_axes_leave_out_are_named() {
    suggest plate --maximize yield --axis temp=20:100
    taken_for time 'left out.* --axis time'
    taken_for solvent 'left out.* --axis solvent'
    suggest plate --maximize yield --setting temp=90:100
    all_rows out '$3 >= 90 && $4 != "" && $5 != ""'
}

# The best temperature in context.csv equals the humidity.
a_held_setting_informs_the_model() {
    for held in 30 70:70; do
        suggest context --maximize yield --axis temp=20:80 --axis humidity=$held
        all_rows out "\$2 == ${held%:*} && (\$1 - \$2) ^ 2 < 100"
        suggest context --maximize yield --given humidity=$held
        all_rows out "\$2 == ${held%:*} && (\$1 - \$2) ^ 2 < 100"
        taken_for humidity 'recorded and not set'
        bdc report "$sheets/context.csv" --maximize yield --given humidity=$held --svg out.svg >out
        near "$(best_value temp <out)" ${held%:*} 5
    done
}

a_retired_word_informs_the_model() {
    suggest retired_word --maximize yield --axis temp=20:80 --axis solvent=water,ethanol --count 12
    all_rows out '$2 ~ /^(water|ethanol)$/'
    taken_for solvent '.*acetone'
    awk 'BEGIN { print "t,s,y"; for (t = 0; t <= 100; t += 10) print t ",old," 50 - (t - 70) ^ 2 / 100; print "0,new,1\n20,new,25" }' |
        suggest - --maximize y --axis t=0:100 --axis s=new
    all_rows out '$2 == "new" && ($1 - 70) ^ 2 < 400'
}

words_for_pending() {
    for word in NA PENDING '#N/A' tbd n.a. 'not run'; do
        sed "s|NA|$word|" "$sheets/r_export.csv" | bdc report - --maximize yield >out
        contains out '3 done, 0 failed, 1 pending'
    done
}

bounds_are_read_and_other_words_explained() {
    refuses '"trace" .* write 0 or a bound' next "$sheets/censored.csv" --maximize yield
    sed 4q "$sheets/censored.csv" >runs.csv
    equal "$(bdc report runs.csv --maximize yield --exact 2>err | best_value yield)" 99
    contains err '"<1" .* read as its bound'
    equal "$(printf 'x;y\n1;≤ 0,5\n2;3,5\n' | bdc report - --minimize y --exact | best_value y)" 0.5
    equal "$(printf 'x,y\n1,<2\n2,35%%\n3,20%%\n' | bdc report - --minimize y --exact | best_value y)" 2
}

pass_and_fail_are_readings() {
    for words in 's/x/x/' 's/pass/Yes/; s/fail/no/' 's/pass/TRUE/; s/fail/FALSE/' 's/pass/OK/; s/fail/NG/' \
        's/pass/success/; s/fail/failed/' 's/pass/WAHR/; s/fail/FALSCH/'; do
        sed "$words" "$sheets/passfail.csv" | bdc report - --maximize outcome >out 2>err
        contains out '6 done, 0 failed'
        equal "$(best_value outcome <out)" 1
        taken_for outcome '.*pass (1) or fail (0)'
    done
    sed 's/pass/hyvä/; s/fail/huono/' "$sheets/passfail.csv" | refuses 'or yes or no' next - --maximize outcome
    refuses 'add --setting' next "$sheets/passfail.csv" --minimize temp --limit outcome=pass
}

replicates_are_reported_by_their_mean() {
    bdc report "$sheets/replicates.csv" --maximize yield >out
    contains out 'yield  61 (the mean of 3 rows, whose standard deviation is 1)'
    awk '/May still be gained/ { found = $8 <= 85 } END { exit !found }' out
}

every_label_is_drawn_whole() {
    bdc report "$sheets/twelve_words.csv" --maximize yield --svg out.svg
    for label in $(sed 1d "$sheets/twelve_words.csv" | cut -d, -f1); do contains out.svg ">$label<"; done
}

signs_do_not_start_formulas() {
    cp "$sheets/formula.csv" runs.csv
    bdc next runs.csv --maximize yield --axis temp=20:65 --axis additive=+Mg,-Mg --count 2 >>runs.csv
    equal "$(grep -c "^[0-9.]*,\"'[-+]Mg\",\$" runs.csv)" 2
    suggest - --maximize yield <runs.csv
    taken_for additive '.*,+Mg,-Mg,<b>A&B</b> '
    bdc tune --minimize --axis o=-O2,-O3 --axis n=-1 --log log.csv -- echo 1 {o} {n}
    equal "$(sed 1d log.csv | sort | tr '\n' ' ')" "\"'-O2\",-1,-1 \"'-O3\",-1,-1 "
    bdc tune --minimize --axis o=-O2,-O3 --axis n=-1 --log log.csv -- false {o} {n}
    equal "$(lines log.csv)" 3
}

reaction_tables() {
    [ -d "$DATA/tables" ] || skip
    sed 200q "$DATA/tables/arylation.csv" | suggest - --maximize yield
    all_rows out '$1 $7 $8 == "" && $2 != "" && $3 != "" && $5 != ""'
    for goal in conversion selectivity; do
        suggest - --maximize objective_$goal <"$DATA/tables/suzuki.csv"
        all_rows out '$1 != "" && $2 != "" && $3 != "" && $4 != "" && $5 $6 ~ /^\r?$/'
    done
}

run_tests another_result_is_left_empty settings_may_follow_the_result replicate_columns_are_left_empty \
    numbers_that_count_rows_are_not_settings twin_columns_stay_together summary_rows_are_skipped_wherever_they_stand \
    settings_that_sound_like_summaries_are_kept a_word_among_numbers_is_a_value letter_case_parts_words_that_recur \
    a_screen_of_words_is_an_axis mixed_units_are_named labels_are_not_numbers_with_units mixtures_keep_their_sum \
    a_plate_is_not_spent_on_one_spot columns_that_axes_leave_out_are_named a_held_setting_informs_the_model \
    a_retired_word_informs_the_model words_for_pending bounds_are_read_and_other_words_explained pass_and_fail_are_readings \
    replicates_are_reported_by_their_mean every_label_is_drawn_whole signs_do_not_start_formulas reaction_tables \
    summary_rows_need_no_known_label records_are_not_settings
