#!/usr/bin/env bats
# JSON lines: what the tools read of them, their faults, and the recipe for a corpus.
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

WHOLE=(cst-mask -H -w 0 --invert --min-length 1M) # prints each record that is not empty
CUT=(cst-mask --join --keep-first --rewrite cut)

# reads LINES FACTOR...: the records of these lines are these.
reads() {
    "${WHOLE[@]}" -q -F jsonl <<<"$1" | cut -f 5 | diff - <(printf '%s\n' "${@:2}")
}

# refuses LINE GLOB: as the third line of a file, it is an error.
refuses() {
    printf '{"text": ""}\n\n%b\n' "$1" >bad.jsonl
    ends 1 "bad.jsonl:3: $2" cst-runs -F jsonl bad.jsonl
}

# cuts LINES WANTED OPTION...
cuts() { "${CUT[@]}" -q "${@:3}" <<<"$1" | diff - <(printf '%s\n' "$2"); }

many() { head -c "$1" /dev/zero | tr '\0' "$2"; }

# A corpus of real prose, in which every tenth document has a notice and every fiftieth little else.
corpus() {
    zcat /usr/share/dictd/gcide.dict.dz | sed -n '100001,106000p' | tr -cd '\n -~' |
        jq -Rnc '[inputs] as $lines | range(300) as $k | {id: $k, text: ("“" +
            (if $k % 50 == 0 then "" else $lines[20 * $k:20 * $k + 20] | join("\n") end) +
            (if $k % 10 == 0 then [range(60) | " notice\(.)"] | add else "" end)), n: [$k]}'
}

@test "a record is the string of one field, and is named by its line" {
    printf '\xef\xbb\xbf\n{"text": "abab", "q": "é"}\r\n \n\xef\xbb\xbf{"q": "xy", "text": "c"}' >d
    prints "${WHOLE[@]}" -F jsonl d -- 'd:2 0 4 4 abab' 'd:4 0 1 1 c'
    prints "${WHOLE[@]}" --field q d -- 'd:2 0 1 1 é' 'd:4 0 2 2 xy'
    prints cst-query -H --field text -i --locate --bed AB d -- 'd:2 0 2 AB 0 .' 'd:2 2 4 AB 0 .'
    reads '{"a": {"text": "no"}, "text": "old", "te\u0078t": "new", "text\u0000": 1}' new
    reads '{"text": "x\"\\\/\n\r\u0000\u00E9\ud83d\ude42"}' 'x"\\/\n\r\x00é🙂'
    iconv -t UTF-16 <<<'{"é": "à"}' | prints "${WHOLE[@]}" --field é -- 'stdin:1 0 1 1 à'
    for analyser in "${ANALYSERS[@]}"; do
        diff <(tool "$analyser" -F jsonl <<<"{\"text\": \"${TEXT^^}\"}") \
            <(tool "$analyser" -F lines <<<"${TEXT^^}")
    done
}

@test "other fields are only skipped, and a lone surrogate is U+FFFD" {
    reads '{"a": [NaN, -Infinity, 01, tru], "b": "\q", "text": "x"}' x
    reads $'{"a": "\t\xff", "text": "x"}' x
    reads '{"text": "\ud83dx\ude42\ud83d\u0041"}' '�x��A'
}

@test "a field that is missing or null gives an empty record and one warning" {
    printf '{"text": null}\n{"id": 1}\n{"text": "aa"}\n' >d
    ends 0 "d:1: field 'text' is null" cst-mask -F jsonl --min-length 1 d
    prints cst-mask -qH -F jsonl --min-length 1 --summary d -- \
        'd:1 0 0 0 0 0.0000' 'd:2 0 0 0 0 0.0000' 'd:3 0 2 1 2 1.0000'
    ends 0 "stdin:2: field 'text' is missing" cst-runs -F jsonl <<<$'{"text": ""}\n{}'
    ends 1 "stdin:2: *no field 'text'; the line has 'question', 'answer'; *--field" \
        cst-runs -F jsonl <<<$'\n{"question": "a", "answer": {"text": "b"}}'
    ends 1 'has no fields' cst-runs -F jsonl <<<'{}'
}

@test "a faulty line is an error that names the file, the line and the cause" {
    refuses '{"text": 5}' "field 'text' is no string, but 5"
    refuses '{"text": ["a"]}' "field 'text' is no string"
    refuses '["text"]' '*an array; convert it with jq'
    refuses 'text' 'the line is no JSON object'
    refuses '{"text": "a' 'the line ends *without the end of a string'
    refuses '{\n"text": "a"}' 'the line ends *jq -c'
    refuses '{"text": "a"} {"text": "b"}' 'more follows the JSON object, at byte 15'
    refuses '{"text": "a"}\r{"text": "b"}' '*not carriage returns'
    refuses "{'text': 'a'}" '*double quotation marks at byte 2'
    refuses '{"a": [1}, "text": "a"}' '*expected a comma or ] at byte 9'
    refuses '{"text": "a\\q"}' '*an invalid escape, at byte 12'
    refuses '{"text": "a\tb"}' '*a control character'
    refuses '{"text": "caf\xe9"}' '*invalid UTF-8*--encoding'
    corpus | gzip >whole.gz
    head -c 20000 whole.gz | ends 1 'stdin*gzip' cst-mask -F jsonl --min-length 50
    ends 1 '/dev/zero:1: the line is no JSON object' cst-runs -F jsonl /dev/zero
}

@test "depth, width and length are no obstacle" {
    { printf '{"a": ' && many 3000000 '[' && many 3000000 ']' && echo ', "text": "x"}'; } >deep
    { printf '{' && seq -f '"f%.0f": 0,' 1000000 | tr -d '\n' && echo '"text": "x"}'; } >wide
    { printf '{"a": "' && many 10000000 "\\\\" && echo '", "text": "x"}'; } >long
    for file in deep wide long; do
        prints "${WHOLE[@]}" -F jsonl $file -- "$file:1 0 1 1 x"
        "${CUT[@]}" -F jsonl --min-length 2 $file | cmp - $file
        ends 0 'use -F jsonl' cst-query -F lines x $file
    done
    ends 1 "the line has 'f1', 'f2', * and more" cst-runs --field other wide
}

@test "JSON lines that are read as text get a warning" {
    for format in auto text lines tokens; do
        ends 0 'stdin: *JSON lines*-F jsonl' cst-runs -F $format <<<$'\n {"a": [1]}\r\nrest'
    done
    for text in '{"a": 1} and more' $'{\n"a": 1}' '{\bf title}' '[{"a": 1}]'; do
        is_silent cst-runs <<<"$text"
    done
    is_silent cst-runs -F raw <<<'{"a": 1}'
}

@test "a cut takes the bytes that spell a stretch, by characters or by words" {
    cuts '{"text": "é\n\"x\u00e9\u000a\"y", "b": "é\n\""}' '{"text": "é\n\"xy", "b": "é\n\""}' \
        -F jsonl --min-length 3
    cuts '{"q": "to é x\nto\u00a0\u00e9\t y\nTO É "}' '{"q": "to é x\ny "}' \
        --field q --words -i --min-length 2
    cuts $'{"text": "a b"}\n{"text": null}\n{"text": "A b"}\n {"text": "a B"}\n{"text": "c a b"}' \
        $'{"text": "a b"}\n{"text": null}\n{"text": ""}\n {"text": ""}\n{"text": "c"}' \
        -F jsonl --words -i --min-length 2
    cuts $'a b\nc a  b d' $'a b\nc d' -F lines --words --min-length 2
    printf 'abxxab' >ids
    "${CUT[@]}" -F u16 --min-length 1 ids ids | cmp - <(printf abxx)
    ends 2 '--shard' cst-mask -F jsonl --min-length 2 --rewrite cut --shard 1/2 ids
    ends 1 'use --rewrite cut' cst-mask -F jsonl --min-length 2 --rewrite soft <<<'{"text": "a"}'
    for options in '-F jsonl' '-F lines --words' '-F u16'; do
        tool "cst-build -q --index $options" <<<'{"text": "a a"}' >index
        ends 1 'from an index' cst-mask --min-length 1 --rewrite cut index
    done
}

@test "drop and keep share out the lines, unchanged" {
    printf '\n{"text": "abcd"}\r\n{"text": "abcx"}\n\n{"text": null}' >d
    local choose=(cst-mask -q -F jsonl --join --keep-first --min-length 3 d --rewrite)
    "${choose[@]}" drop | cmp - <(printf '\n{"text": "abcd"}\r\n{"text": null}')
    "${choose[@]}" keep | cmp - <(printf '\n{"text": "abcx"}\n\n')
    "${choose[@]}" drop --min-fraction 0.8 | cmp - d
}

@test "a corpus is cut alike in each compression and in place, and keeps its other fields" {
    local cut=("${CUT[@]}" --field text --words --min-length 50)
    corpus >all.jsonl
    "${cut[@]}" all.jsonl >wanted
    prints grep -c notice30 wanted -- 1
    diff <(jq -c 'del(.text)' all.jsonl) <(jq -c 'del(.text)' wanted)
    split -d -a 1 -n l/4 all.jsonl ''
    gzip 0 && xz 1 && zstd -q 2 && bzip2 3
    "${cut[@]}" --output-dir clean 0.gz 1.xz 2.zst 3.bz2
    (cd clean && zcat 0.gz && xzcat 1.xz && zstdcat 2.zst && bzcat 3.bz2) | cmp - wanted
    "${cut[@]}" -o all.jsonl all.jsonl
    cmp all.jsonl wanted
}

# bats test_tags=threads
@test "a second thread unpacks a collection, and changes neither the output nor a message" {
    corpus >part
    cat part part part part part part >all
    gzip <all >whole.gz
    zstd -q all -o whole.zst
    head -c -20000 whole.gz >truncated.gz
    bgzip <all | head -c -28 >endless.gz
    { cat all && echo '{"text": 5}' && cat all; } | gzip >faulty.gz
    { cat whole.gz && echo garbage; } >trailing.gz
    for file in whole.gz whole.zst truncated.gz endless.gz faulty.gz trailing.gz; do
        # An error ends a tool at once, by design without joining its workers.
        [[ $file == whole* ]] && joins=1 || joins=0
        for threads in 1 2; do
            TSAN_OPTIONS=report_thread_leaks=$joins "${CUT[@]}" -t $threads -F jsonl \
                --min-length 50 $file >"on-$threads" 2>&1 || echo $? >>"on-$threads"
        done
        cmp on-1 on-2
        [[ $file == whole* ]] || grep -q "^cst-mask: .*$file" on-2
    done
    "${CUT[@]}" -t 2 -F jsonl --min-length 50 <(cat whole.zst) |
        cmp - <("${CUT[@]}" -F jsonl --min-length 50 all)
}
