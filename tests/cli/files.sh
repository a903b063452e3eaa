# Files as people save them. Sourced by test.sh.

# What next, report and dcor make of a file, with the dialect and the row numbers taken out.
findings() {
    { bdc next "$1" --maximize yield --count 2 | tr '\r' '\n' | sed -e '/[;	|]/y/,/./' | tr ';\t|' ',,,' | tr -d '" ' |
        sed '/^$/d' | cut -d, -f1-5
      bdc report "$1" --maximize yield | sed 's/row [0-9]*//'
      bdc dcor "$1" --target yield
    } | tr 'A-Z' 'a-z'
}

# Standard input is the clean file, saved in another way.
reads_alike() {
    cat >saved.csv
    [ -f clean ] || findings "$runs" >clean
    contains clean '^best'
    findings saved.csv | diff clean -
}

encodings() {
    { printf '\357\273\277'; cat "$runs"; } | reads_alike
    needs iconv
    for code in UTF-16 UTF-16LE UTF-16BE UTF-32; do iconv -f UTF-8 -t $code "$runs" | reads_alike; done
    printf 'T \260C,y\n1,2\n3,4\n' | bdc next - --maximize y >out
    contains out '^T °C,y$'
}

line_ends() {
    awk '{ printf "%s\r\n", $0 }' "$runs" | reads_alike
    tr '\n' '\r' <"$runs" | reads_alike
    printf %s "$(cat "$runs")" | reads_alike
}

separators_and_decimal_commas() {
    for marks in '\t.' ';.' ';,' '\t,' '|.'; do tr ',.' "$marks" <"$runs" | reads_alike; done
    { echo 'sep=;'; tr ',.' ';,' <"$runs"; } | reads_alike
}

quotes_spaces_and_case() {
    sed 's/[^,]*/"&"/g' "$runs" | reads_alike
    sed 's/,/ ,  /g' "$runs" | reads_alike
    sed -e '1y/temprayild/TEMPRAYILD/' -e '6s/water/Water/' "$runs" | reads_alike
}

rows_that_are_not_data() {
    awk '{ print; print NR % 2 ? "" : ",,,," }' "$runs" | reads_alike
    { printf 'Coating trials, March\nSamples,16\n\n'; cat "$runs"; } | reads_alike
    { echo 'Trials of temp, rate, layers, solvent, and, not least, yield'; cat "$runs"; } | reads_alike
    awk '{ print } NR == 1 { print "C,ml/s,,,%" } NR == 9 { print "# new bottle" }' "$runs" | reads_alike
    { cat "$runs"; echo 'Total,,,,1043.2'; } | reads_alike
}

columns_of_notes() {
    awk '{ print $0 "," (NR == 1 ? "Notes" : NR % 2 ? "ok" : "\"cloudy, \"\"odd\"\"\nredo\"") }' "$runs" | reads_alike
    awk '{ print $0 "," (NR == 1 ? "seen" : "bubbles at minute " NR) }' "$runs" | reads_alike
    awk '{ print $0 "," (NR == 1 ? "run,day" : NR ",2024-03-0" int(1 + NR / 6)) }' "$runs" | reads_alike
}

no_header() {
    bdc next "$runs" --maximize yield $axes | sed 1d >wanted
    sed 1d "$runs" >bare.csv
    bdc next bare.csv --maximize yield $axes | diff wanted -
    bdc next bare.csv --maximize 5 --axis 1=20:80 --axis 2=0.01:10:log --axis 3=1:8:1 --axis 4=water,ethanol | diff wanted -
    { printf 'Coating trials, March\nSamples,16\n'; cat bare.csv; } | bdc next - --maximize yield $axes | diff wanted -
    refuses 'has no header' next bare.csv --maximize yield
}

best_of() { printf "$1" | bdc report - --maximize y $2 | awk '$1 == "y" { print $2; exit }'; }

numbers_as_people_write_them() {
    equal "$(best_of 'x;y\n1;1.234,5\n2;2.000\n')" 2000
    equal "$(best_of 'x,y\n1,"1,234.5"\n2,7\n')" 1234.5
    equal "$(best_of 'x;y\n1;1 234,5\n2;7\n')" 1234.5
    equal "$(best_of 'x;y\n1;1,234\n2;1,125\n')" 1.234
    equal "$(best_of 'x,y\ny,9\nz,7\n')" 9
    equal "$(best_of 'x,y\n1,45%%\n2,7%%\n')" 45
    equal "$(best_of 'x,y\n1,−2.5E+2\n2,-700\n')" -250
    equal "$(best_of 'x\ty\n1\t1,234\n2\t7\n' --decimal=.)" 1234
}

refuses_table() { printf "$1" >bad.csv; refuses "$2" next bad.csv --maximize y $3; }

what_is_ambiguous_is_named() {
    refuses_table 'x\ty\n1\t7\n2\t1,234\n' 'row 3, column 2 (y): "1,234" is ambiguous'
    refuses_table 'x;y\n1;2,5\n2;1.234\n' 'row 3, column 2 (y): "1.234" is ambiguous'
    refuses_table 'x,y\n1,2\n\n2,good\n' 'row 4, column 2 (y): "good" is not a number'
    refuses_table 'x,y\n1,2\n2,3\n2O,4\n' 'row 4, column 1 (x): "2O" is not a number'
    refuses_table 'x,y\n1,2 g\n2,3 mg\n' 'row 3, column 2 (y): "3 mg" shows mixed units'
    refuses_table 'x,y\n1,2\n3,4\n,5\n' 'row 4, column 1 (x): the cell is empty'
    refuses_table 'x,y\n1,2\n1,5,3\n' 'row 3, column 3: a value lies past'
    refuses_table 'x,y\n1,"2\n3,4\n' 'row 2, column 2: a quotation mark'
    refuses_table 'x,y,y\n1,2,3\n' 'more than one column "y"'
    refuses_table 'PK\3\4' 'save it as CSV'
}

limits() {
    awk 'BEGIN { while (i++ < 17000) printf "1," }' | refuses '16,384 columns' dcor - --target 1
    awk 'BEGIN { while (i++ < 1100001) print "1,2" }' | refuses '1,100,000 rows' dcor - --target 1
    refuses '128 MiB' dcor - --target 1 </dev/zero
    awk 'BEGIN { for (i = 0; i < 600; i++) printf "%d%s", i, i % 300 < 299 ? "," : "\n" }' | refuses '256 axes' next - --minimize 1
}

laboratory_tables() {
    [ -d "$DATA/tables" ] || skip
    for task in agnp:minimize:loss autoam:maximize:score crossed_barrel:maximize:toughness fullerenes:maximize:4 \
        p3ht:maximize:conductivity perovskite:minimize:instability_index; do
        set -- $(echo $task | tr : ' ')
        bdc next "$DATA/tables/$1.csv" --$2 $3 --count 2 >next
        equal "$(grep -c '^[-0-9][-0-9.,e]*,.\{0,1\}$' next)" 2
        bdc report "$DATA/tables/$1.csv" --$2 $3 >report
        contains report "Rows: $(grep -c '^[0-9]' "$DATA/tables/$1.csv") done"
    done
}

run_tests encodings line_ends separators_and_decimal_commas quotes_spaces_and_case rows_that_are_not_data \
    columns_of_notes no_header numbers_as_people_write_them what_is_ambiguous_is_named limits laboratory_tables
