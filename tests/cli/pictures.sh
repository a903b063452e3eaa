# Whether report's picture can be read. Sourced by test.sh.

# Every curve of the model must stay between the top and the bottom of the frame that clips it.
curves_are_framed() {
    awk -F"'" '/<polyline.*#0072b2/ {
        sub(/.*<svg/, "")
        count = split($12, xy, /[ ,]/)
        for (i = 2; i < count; i += 2) if (xy[i] + 0 < $4 + 0 || xy[i] > $4 + $8) { print xy[i], "is outside", $4, $8; bad = 1 }
        curves++
    } END { exit bad || !curves }' out.svg
}

# No two texts may overlap. A letter is taken to be 0.55 of the font's size wide, and a byte to be a letter.
texts_are_apart() {
    LC_ALL=C awk -F"'" '/<text.*[^>]<\/text>/ {
        turned = /rotate/; sub(/.*<text/, ""); text = $0
        sub(/<\/text>.*/, "", text); sub(/.*>/, "", text); gsub(/[\200-\277]/, "", text)
        size = $6; width = 0.55 * size * length(text)
        from = $2 - width * ($8 == "end" ? 1 : $8 == "middle" ? 0.5 : 0); base = $4 + 0
        n++; name[n] = text
        left[n] = turned ? base - 0.8 * size : from; right[n] = turned ? base : from + width
        top[n] = turned ? -from - width : base - 0.8 * size; bottom[n] = turned ? -from : base
        if (left[n] < 0) { print text, "is cut off"; bad = 1 }
        for (i = 1; i < n; i++)
            if (left[i] < right[n] && left[n] < right[i] && top[i] < bottom[n] && top[n] < bottom[i]) { print name[i], "meets", text; bad = 1 }
    } END { exit bad || !n }' out.svg
}

draw() {
    bdc report "$@" --svg out.svg >out 2>err || { cat err; return 1; }
    curves_are_framed
    texts_are_apart
}

every_sheet_has_a_readable_picture() {
    for task in balance_left_out:yield binder_total:strength decades_result:conductivity japanese_log:収率 top_note:liking \
        none_with_amount:yield twelve_words:yield two_of_six:overpotential water_ratio:strength zero_and_decades:yield; do
        for goal in --maximize --minimize --map; do draw "$sheets/${task%:*}.csv" $goal "${task#*:}"; done
    done
    table 1 'a name that is far too long for the width of any panel,b,a result with a long name as well,y' 12 \
        'print step(100000, 900000, 50000), 1 + step(0, 9, 1) / 100000, y() / 1e7, 1000 + y() / 1e4' >runs.csv
    draw runs.csv --maximize y --minimize 3
}

# The twelve results span 4.4 decades, and two are in the lowest quarter of those, which starts at 194 pixels.
decades_are_spread_out() {
    draw "$sheets/decades_result.csv" --maximize conductivity
    equal "$(sed '/The model along/q' out.svg | awk -F"'" '/<circle/ && $4 > 194 { n++ } END { print n }')" 2
    contains out.svg '>1e-07<'
}

# With a + b = 1, the slice along b is the mirror image of that along a.
a_slice_keeps_the_sum() {
    table 1 a,b,y 6 'print i / 5, 1 - i / 5, 10 * i - i ^ 3 / 2' >runs.csv
    draw runs.csv --maximize y
    awk -F"'" '/<polyline.*#0072b2/ { count = split($12, xy, /[ ,]/); for (i = 2; i < count; i += 2) y[curves + 0, i] = xy[i]; curves++ }
        END { for (i = 2; i < count; i += 2) bad += (y[0, i] - y[1, count + 1 - i]) ^ 2 > 0.1; exit bad || curves != 2 }' out.svg
}

run_tests every_sheet_has_a_readable_picture decades_are_spread_out a_slice_keeps_the_sum
