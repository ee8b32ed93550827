#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

NASTY=$'a"\'`touch${IFS}ran`@b_{c}^<d>&amp;\\N;!'

@test "--draw lines occurrences and overhangs up under the text" {
    seeds --shortest --draw -s "$TEXT" | diff - <(printf '%s\n' \
        'string:1-6  length 5, occurrences 4, coverage 18 of 18' \
        '      0  aaabaabaabaaabaaaa' \
        '        <aa  aabaa  aabaa' \
        '          aabaa aabaa    aa>' '')
    partial-covers --best --draw -s $'語\tab語ab' | diff - <(printf '%s\n' \
        'string:2-4  length 2, occurrences 2, coverage 4 of 7' \
        '      0  語\tab語ab' \
        '             ab  ab' '')
}

@test "--draw shows a collection, and a window at its place" {
    printf 'xab\nab\n' | partial-covers --join --best -F lines --draw | diff - <(printf '%s\n' \
        'stdin:1:1-3  length 2, occurrences 2, coverage 4 of 5' '      0  xab|ab' '          ab ab' '')
    partial-covers --window 3 --best --draw -s xyzaba | diff - <(printf '%s\n' \
        'string:3-4  length 1, occurrences 2, coverage 2 of 3' '      3  aba' '         a a' '')
}

@test "--draw wraps a longer text and refuses a long one" {
    generate fibonacci 2000 | partial-covers --draw -n 1 >drawing
    [ "$(wc -L <drawing)" -le 80 ]
    grep -q '^   1960  ' drawing
    ends 1 'at most 2,000*--window' seeds --draw < <(generate fibonacci 2001)
}

@test "pooled records keep a colour for each strand" {
    for k in $(seq 60); do printf '>r%s\nACGAACGTTTACG\n' "$k"; done >set.fa
    cst-query --both-strands --window 7 AAC set.fa | cst-plot >pooled.svg
    for colour in ' 31,  95, 159' '213,  94,   0'; do
        grep -q "<use .*rgb($colour)" pooled.svg
    done
}

@test "no package of seeds blanks out its neighbours" {
    generate quasiperiodic 3000 | seeds | cst-plot | grep '<use ' >dots
    grep -q ' 31,  95, 159' dots
    [ "$(grep -ci "color='#ffffff'" dots)" -eq 0 ]
}

@test "--dot spells out the characters that XML forbids" {
    cst-build --dot --leaves -s $'a\xef\xbf\xbe\xef\xbf\xbf\xef\xbf\xbdé' | dot -Tsvg >tree.svg
    strings_of tree.svg | grep -F $'a\\xef\\xbf\\xbe\\xef\\xbf\\xbf\xef\xbf\xbdé'
}

@test "--dot gives Graphviz the nodes of the table" {
    cst-build --dot -s "$TEXT" | dot -Tplain >graph
    [ "$(grep -c ^node graph)" -eq 17 ]
    [ "$(grep -c ^edge graph)" -eq 16 ]
    grep -q '"15,1"' graph
    cst-build --dot --min-length 6 -s "$TEXT" | dot -Tplain | grep '^edge.* aabaabaa '
    generate fibonacci 5000 >long
    ends 1 'over 2,000 nodes*--max-length' cst-build --dot long
    is_silent cst-build --dot --max-length 20 long
}

@test "names and factors stay text in Graphviz" {
    printf %s "$NASTY" >"$NASTY"$'\xe9'
    cst-build --dot --leaves "$NASTY"$'\xe9' | dot -Tsvg >tree.svg
    strings_of tree.svg >shown
    grep -qxF "${NASTY/\\/\\\\}\\xe9: coverage, nov" shown
    grep -qxF '&amp;\\N;!' shown
}

@test "names stay text in gnuplot" {
    printf '>%s\xe9é\nABAB\n' "$NASTY" | partial-covers | cst-plot >plot.svg
    strings_of plot.svg | grep -xF "$NASTY\\xe9é"
    printf '>@x\\x41\001\nABAB\n' | cst-runs | cst-plot >plot.svg
    strings_of plot.svg | grep -xF '@x\x41\x01'
    [ ! -e ran ]
}

@test "cst-plot titles its axes for each kind of table" {
    generate fibonacci 500 >text
    titles() { tool "$1" text | cst-plot >plot.svg && strings_of plot.svg >shown && grep -qx "$2" shown && grep -q "^$3" shown; }
    titles 'partial-covers --by-length' 'factor length' coverage
    titles 'partial-covers --all' 'factor length' coverage
    titles 'seeds -a 90%' 'factor length' coverage
    titles 'seeds --shortest --window 100' position coverage
    titles 'seeds --count --window 100' position length
    titles seeds start lengths
    titles cst-runs position period
    titles 'cst-runs --squares' position half
    titles 'cst-query --window 100 ab' position occurrences
    titles 'ovocc --count --window 100 aba' position pairs
    titles 'partial-covers --region text:101-400' 'factor length' coverage
    titles 'partial-covers --region text:101-400 -n 1' position coverage
    titles 'partial-covers --region text:1-200 --region text:201' position coverage
    titles 'partial-covers --min-length 999' 'no rows' coverage
}

@test "cst-plot labels a line for each pattern and strand, and a bar for each rank" {
    records 2 3000 >two.fa
    printf '%s\t%s\n' "${NASTY:0:20}" GATC Chi GCTGGTGG >sites
    cst-query --both-strands --names --window 500 --min-count 1 -f sites two.fa | cst-plot >plot.svg
    strings_of plot.svg | grep -F "${NASTY:0:14}"
    cst-query --both-strands --window 500 GATC two.fa | cst-plot >plot.svg
    strings_of plot.svg | prints grep GATC -- 'GATC_(+)' 'GATC_(-)'
    cst-query --window 500 -f <(records 20 4) two.fa | cst-plot >plot.svg
    [ "$(strings_of plot.svg | grep -c '^[ACGT]')" -eq 0 ]

    ranks() { printf '>x\nCCGGGTT\n>y\nAAAAAATTTGG\n' | partial-covers --top 2 "$@" | cst-plot --ranks >plot.svg && strings_of plot.svg | grep -x '[A-Zxy]\|all.*'; }
    prints ranks -- G C x A T y
    prints ranks --join -- A G all_records
    strings_of plot.svg | prints grep % -- '33.33%,_length_1' '27.78%,_length_1'
    partial-covers --top 200 --min-length 5 <(records 1 9000) >table
    ends 0 'only the 100 rows' cst-plot --ranks table
    ends 0 'those of --top; --ranks draws' cst-plot table
    [ ! -e ran ]
}

@test "cst-plot gives each record a panel, or pools very many" {
    records 30 200 | partial-covers --by-length | cst-plot >plot.svg
    [ "$(strings_of plot.svg | grep -c '^r[0-9]*$')" -eq 30 ]
    records 100 200 | partial-covers --by-length | cst-plot >plot.svg
    strings_of plot.svg | grep -x 'all records'
}

@test "cst-plot writes PNG and PDF, and keeps the old picture if it fails" {
    partial-covers -s "$TEXT" >table
    cst-plot -o plot.PNG table
    cst-plot -o plot.pdf table
    [ "$(head -c 4 plot.PNG | tail -c 3)" = PNG ]
    cp plot.pdf before.pdf
    ends 1 'stdin:1: *no header' cst-plot -o plot.pdf < <(sed 1d table)
    ends 1 'stdin:1: *lacks one of*after cut' cst-plot -o plot.pdf < <(cut -f 2- table)
    ends 1 'stdin:1: *lacks one of*after cut' cst-plot -o plot.pdf < <(cut -f 1,4- table)
    ends 1 'stdin:1: *no coverage*after cut' cst-plot -o plot.pdf < <(cut -f 1-5 table)
    ends 1 'stdin:3: a cell' cst-plot -o plot.pdf < <(sed 's/\t15\t/\tnan\t/' table)
    ends 1 'stdin:3: a cell' cst-plot -o plot.pdf < <(sed 's/\t15\t/\t\t/' table)
    ends 1 'stdin:3: *number of cells' cst-plot -o plot.pdf < <(head -c -9 table)
    ends 1 'stdin:1: *no coverage' cst-plot -o plot.pdf < <(cst-query --locate a -s aa)
    ends 1 'stdin:1: *--top' cst-plot --ranks -o plot.pdf < <(cst-runs -s aa)
    ends 1 'no table' cst-plot -o plot.pdf /dev/null
    ends 1 'cannot run gnuplot' env PATH=/nonexistent "$BUILD/bin/cst-plot" -o plot.pdf table
    cmp plot.pdf before.pdf
    [ "$(head -c 4 plot.pdf)" = %PDF ]
}

@test "cst-plot works in any environment, and keeps no truncated picture" {
    partial-covers -s "$TEXT" >table
    GNUTERM=absent env --ignore-signal=CHLD cst-plot table | xmllint --nonet --noout -
    echo old >plot.svg
    ends 1 'File too large' bash -c 'ulimit -f 4; cst-plot -o plot.svg table'
    prints cat plot.svg -- old
    ends 1 'No space' cst-plot -o /dev/full table
}

@test "no name makes the SVG invalid" {
    printf '>a&#xZ\nAA\n>b]]>\nAA\n>&#x41;\nAA\n' | partial-covers -q | cst-plot >plot.svg
    strings_of plot.svg | prints grep -F '\x' -- 'a&\x23xZ' 'b]]\x3e' '&\x23x41;'
}

@test "Graphviz takes labels of any length" {
    bases=$(records 1 40000 | sed 1d)
    printf '%s' "$bases" x "$bases" y "${bases//A/é}" x "${bases//A/é}" >text
    cst-build --dot -w 0 --min-length 40000 text | dot -Tsvg >tree.svg
    strings_of tree.svg | tr -d '\n' | grep -cF "$bases"
}
