#!/usr/bin/env bats
# shellcheck source=tests/helpers.bash
source "$BATS_TEST_DIRNAME/helpers.bash"

# Pattern files and BED files, as people save them.

genome() { printf '>g\nACGTTGACGTTGCA\n'; }

# saved_as TEXT: the file `list`, from printf's escapes.
saved_as() { printf %b "$1" >list; }

patterns() { genome | cst-query -H --names -f list "$@" | cut -f 9-; }
intervals() { genome | cst-query -H --names --patterns-at list "$@" | cut -f 9-; }

@test "a table of names and sequences gives its patterns, however it is saved" {
    for text in '# adapters\nSite one\t\t\tACG\n\ntwo\tTTG\tnote, with; all\n' \
        'Name,Sequence\r\nSite one,ACG\r\n,\r\ntwo,ttg,\r\n' '\xef\xbb\xbfsep=;\n"Site one";"A C G"\n;;\ntwo; TTG ;1,5' \
        '"# mine",\n id , MOTIF \n "Site one" , ACG\xc2\xa0\n\xef\xbb\xbftwo,TTG,"a ""b""; c"\n' \
        'Site one\tACG\rtwo\tTTG\r'; do
        saved_as "$text"
        prints patterns -- '1 Site_one ACG' '2 two TTG'
        is_silent patterns
    done
    printf 'name\tseq\r\nSite one\tACG\r\n' | iconv -t UTF-16 >list
    prints patterns -- '1 Site_one ACG'
    saved_as 'ACG,,\n\tTTG\n,GCA\n"=a,b",AC\n'
    prints patterns -- '1 1 ACG' '2 2 TTG' '3 3 GCA' '4 \x3da,b AC'
}

@test "a space parts a name from its sequence only where that is plain" {
    saved_as 'name seq\nbc_a ACG\n b2  TTG \n'
    prints patterns -- '1 bc_a ACG' '2 b2 TTG'
    is_silent patterns
    for row in 'tag ACG' 'ACG TTG' 'A C G'; do
        saved_as "$row\n"
        ends 0 "list:1: '$row' is taken as one pattern, without its spaces" patterns
    done
    saved_as 'ACG TTG\n'
    prints patterns -q -- '1 1 ACGTTG'
}

@test "a header names the column of sequences" {
    for text in 'Sequence,name\nACG,one\nTTG,two\n' 'id;size;motif\none;55;ACG\ntwo;;TTG\n' \
        'id\tnote\tseq\none\t\tACG\ntwo\t\tx\t\tTTG\n' '\tseq\none\tACG\ntwo\tTTG\n' \
        'id,size,pattern,sequence\none,3,x,ACG\ntwo,3,y,TTG\n' '# note\nsep=,\n,,\nid,seq\none,ACG\ntwo,TTG\n'; do
        saved_as "$text"
        prints patterns -- '1 one ACG' '2 two TTG'
        is_silent patterns
    done
    saved_as 'sequence\nACG\n'
    prints patterns -- '1 1 ACG'
    saved_as 'motif,ACG\n'
    prints patterns -- '1 motif ACG'
    saved_as 'id,size,seq\none,55,\n'
    ends 1 'list:2: the field of the sequence is empty' patterns
}

@test "a header may stand under up to four rows of title" {
    saved_as 'Our primers\n"of May\nA,C\n# note\nlab 2\nname,seq\none,ACG\n'
    ends 0 'list:6: this is the header, so the rows above it are skipped' patterns
    prints patterns -q -- '1 one ACG'
    saved_as 'A\nC\nG\nT\nAA\nname,seq\n'
    patterns -q | tail -n 1 | prints cat -- '6 name SEQ'
    saved_as 'A\nseq\n'
    prints patterns -q -- '1 1 A' '2 2 SEQ'
}

@test "a k-mer counter's words are sought, and not its counts" {
    for text in 'ACG\t12\nTTG\t3\n' 'ACG 12\nTTG 3\n' 'ACG,0.5\nTTG,7\n'; do
        saved_as "$text"
        prints patterns -- '1 1 ACG' '2 2 TTG'
        is_silent patterns
    done
}

@test "a title that may be a peptide is pointed out" {
    printf '>p\nMKSEQLF\n' >p.fa
    saved_as 'SEQ\nMK\n'
    ends 0 "list:1: 'SEQ' is taken for the title" cst-query -f list p.fa
    saved_as 'motif,QLF\n'
    cst-query -H -f list p.fa | prints cut -f 5,10 -- '1 QLF'
    saved_as 'motif,name\nQLF,one\n'
    is_silent cst-query -f list p.fa
}

@test "a regular expression gets a hint in any sequence, and codes in nucleotides alone" {
    printf '>short\nGAGA\n>p\nMNASEFNGTPQ*\n' >p.fa
    for pattern in 'N[^P][ST]' 'N-x(2)-S' 'N-A-S' 'N.S' 'E|F'; do
        ends 0 'looks like a regular expression' cst-query "$pattern" p.fa
        ends 0 'looks like a regular expression' cst-query "${pattern//[B-Zx]/G}" <(genome)
    done
    is_silent cst-query -e 'PQ*' -e NGU -e 'N\x5b' p.fa
    is_silent cst-query 'a+b' -s 'a+b or not'
    printf '>r\nAC--GU-UGA----CGUUG\n' >aligned.fa
    ends 0 'has T where there is U' cst-query GTTG aligned.fa
    is_silent cst-query GU-UG aligned.fa
    { echo '>n' && generate unary 90000 | tr a N && echo ACGU && generate unary 9000 | tr a N; } >gaps.fa
    ends 0 'has T where there is U' cst-query --mask N GTTG gaps.fa
    ends 0 'holds more than bases' cst-query --mask N GRRG gaps.fa
}

@test "patterns may be FASTA or FASTQ, with their names" {
    saved_as '; note\n> one first\nAC\ng\n>\nTTG\n'
    prints patterns -- '1 one ACG' '2 2 TTG'
    saved_as '@one 1\nACG\n+\n#@+\n@two\nTT\nG\n+two\n@\n+I\n'
    prints patterns -- '1 one ACG' '2 two TTG'
}

@test "for prose, a line is one pattern whatever it holds" {
    saved_as '# a\tb\nx, y\n'
    cst-query -H -f list -s $'# a\tb x, y x, y' | prints cut -f 5,10 -- '1 \x23_a\tb' '2 x,_y'
}

@test "a faulty pattern file is refused with its line and cause" {
    while IFS='|' read -r text message; do
        saved_as "$text"
        ends 1 "list:$message" patterns
    done <<'END'
a,ACG\nb,,TTG\n|2: the second field is empty
a,ACG,"two\nlines"\n|1: a quote is not closed
@a\nACG\n+\nII\n|4: malformed FASTQ
@a\nACG\n+\nIII\nACG\n|5: malformed FASTQ
a\tAC\\q\n|1: the pattern has a backslash
END
    saved_as 'a\tACG\nb\tAC-G\n'
    ends 1 'list:2: the pattern has a symbol that is no IUPAC code, ?-' patterns --iupac
}

@test "patterns that would silently count nothing get a warning" {
    saved_as 'pair 1,ACGTTG,GGCAAC\npair 2,ACGTTG,GGCAAC\n'
    ends 0 "list:1: 'GGCAAC' looks like a sequence" patterns
    saved_as 'caf\xe9,ACG\n'
    ends 0 'the name of query 1 is not UTF-8' patterns
    saved_as '# none\n'
    ends 0 'list: there is no pattern' patterns
    ends 0 'list: there is no BED row' intervals
    ends 0 "pattern 2, 'GANTC', holds more than bases*--iupac" cst-query -e AC -e GANTC <(genome && genome | sed s/g/h/)
    ends 0 "'GUUG', has U where there is T*--iupac" ovocc GUUG <(genome)
    ends 0 "'GTTG', has T where there is U*--iupac" ovocc GTTG <(genome | tr T U)
    is_silent cst-query --iupac GANUC <(genome)
    is_silent cst-query -q GANUC <(genome)
    is_silent cst-query KLV <(printf '>p\nMKLVEFPQ\n')
}

@test "BED gives its intervals, however it is saved" {
    for text in ' g \t 0\t3 \tone\ng\t\t3\t6\n' 'chrom\tstart\tend\tname\r\ng\t0\t3\tone\r\n\t\t\r\ng\t3\t6\t\t0\t+\r\n' \
        '\xef\xbb\xbf"chr","start","end"\n"g",0,3,"one"\n,,\ng, 3, 6\n' 'sep=;\ng;0;3;one\ng;3;6;\n' \
        'browser position g:1-9\ntrack name="a, b\ng  0  3 one\n#c\ng 3 6'; do
        saved_as "$text"
        prints intervals -- '1 one ACG' '2 2 TTG'
        is_silent intervals
    done
    printf 'g\t0\t3\r\n' | iconv -t UTF-16 | gzip >list
    prints intervals -- '1 1 ACG'
    saved_as 'g,0,3,a;b\n'
    prints intervals -- '1 a;b ACG'
    printf 'a,b 0 2\n' | cst-query -H --patterns-at - <(printf '>a,b\nAC\n') | prints cut -f 10 -- AC
}

@test "BED may mix tabs and spaces" {
    for text in 'g 0\t3 one\ng\t3 6\n' 'chrom start\tend\ng\t0\t3 one\ng \t 3  6\n' 'g\t0 3\tone\ng 3 6\t\n'; do
        saved_as "$text"
        prints intervals -- '1 one ACG' '2 2 TTG'
    done
    saved_as 'g\t0 3\t7\n'
    prints intervals -- '1 7 ACG'
    printf 'r1\t100 104\n' | cst-runs -H --regions - <(records 1 200) | prints cut -f 4,5 -- '100 104'
}

@test "a title above BED rows is skipped, or named as the cause" {
    saved_as 'Sites we like\nchrom\tstart\tend\ng\t0\t3\n'
    prints intervals -- '1 1 ACG'
    for title in Sites 'Sites 2020' 'Sites of 2020' 'Start of all sites'; do
        saved_as "$title\ng\t0\t3\n"
        ends 1 'list:1: *if this line is a title' intervals
    done
}

@test "whatever name is printed is read back" {
    for name in '"x' '"x"' 'x"' '#x' 'a,"b' 'a;b' 'x\\y' track 'sep=,' 'x\xc2\xa0' '\xc2\xa0#x' '\xc2\xa0' \
        'x\xef\xbb\xbf' 'caf\xe9' '\x01'; do
        printf '>%b\n"A"A\n' "$name" >named.fa
        for options in '' -H --bed; do
            tool "cst-runs -q $options" named.fa | cst-query -qH --patterns-at - named.fa | prints cut -f 10 -- '\x22A"A'
        done
    done
    for name in ' a' 'a ' ' #a' ' ' 'a 1 2' $'a\tb'; do
        echo abab >"$name"
        cst-runs "$name" | cst-query -H --patterns-at - "$name" | prints cut -f 10 -- abab
    done
    printf '"x\t0\t2\t"y"\n' >list
    printf '>"x\nACAC\n' | cst-query -H --patterns-at list | prints cut -f 10 -- AC
    printf '"x"\t0\t2\n' >list
    ends 0 'list:1: the name fits one record with its quotes' cst-query --patterns-at list <(printf '>"x"\nAC\n>x\nAC\n')
}

@test "an empty interval is skipped, and keeps its number" {
    saved_as 'g\t2\t2\ng\t0\t3\ng\t5\t5\n'
    ends 0 'list:1: the interval is empty' intervals
    prints intervals -q -- '2 2 ACG'
}

@test "an empty BED cell that a number would fill is pointed out" {
    for row in 'g\t\t3\t6' 'g\t3\t\t6' '\tg\t3\t6' 'g\t \t3\t6'; do
        for model in 'g\t0\t3\t7' 'g\t0\t3\t0.5' 'chrom\tstart\tend\tscore'; do
            saved_as "$model\n$row\n"
            ends 0 'list:2: one of the first three cells is empty' intervals
        done
        saved_as "$row\ng\t0\t3\t7\n"
        ends 0 'list:1: one of the first three cells is empty' intervals
        ends 0 'list:1: one of the first three cells is empty' cst-runs --regions list <(genome)
        prints intervals -q -- '1 1 TTG' '2 7 ACG'
    done
    saved_as 'g\t0\t3\t7\ng\t\t3\t6\t8\n'
    is_silent intervals
    prints intervals -- '1 7 ACG' '2 8 TTG'
}

@test "a faulty BED row is refused with its cause" {
    while IFS='|' read -r text message; do
        saved_as "g\t0\t1\n$text\n"
        ends 1 "list:2: $message" intervals
    done <<'END'
g\t0|the row has fewer than three fields
g,,3,9|the row has fewer than three fields
g:1-5|this is written as for --region
g\t-1\t2|the start, '-1', is not a whole number
g\t0\t1,000|the end, '1,000', is not a whole number
g\t0\t1 000|the end, '1 000', is not a whole number
g\t1 000\t2 000|the start, '1 000', is not a whole number
g 0\t1 000|the row has fewer than three fields
g\t1e+05\t3.0|the start, '1e+05', is not a whole number
site\tg\t0\t3|the start, 'g', is not a number
g\t0\t4294967298|the end, '4294967298', is beyond any record
g\t5\t2|the end is below the start
g\t0\t15|the interval ends at 15
chr1\t0\t1|no record is named 'chr1'
END
    saved_as 'chrom\tscore\tchromStart\tchromEnd\ng\t0\t3\t6\n'
    ends 1 'list:1: the columns are in another order' intervals
}

@test "under one of our headers, a row's name is its name column" {
    genome | cst-query --names -f <(printf '=a\\b\tTTG\n') >list
    prints intervals -- '1 \x3da\\b TTG'
    genome | partial-covers --best >list
    prints intervals -- '1 1 ACGTTG'
}

@test "an interval must hold one factor in all records of its name" {
    saved_as 'g\t0\t3\n'
    printf '>g 1\nACGTTG\n>g 2\nCAGCAG\n' >two.fa
    for options in '' --join '--shard 1/2'; do
        ends 1 "list:1: two records are named 'g'" tool "cst-query -q --patterns-at list $options" two.fa
    done
    genome | sed s/TTG/CCC/ | cat - <(genome) | cst-query -qH --join --patterns-at list | prints cut -f 5 -- 4
}

@test "record names that would mislead get a warning" {
    genome | tee one.fa >two.fa
    ends 0 "two.fa: the name 'g' is in one.fa too*--with-filename" cst-runs one.fa two.fa two.fa
    ends 0 "the name 'g' is in one.fa too" partial-covers --join one.fa two.fa
    is_silent cst-runs --with-filename one.fa two.fa
    for name in track1 Browser chrom; do
        ends 0 "bedtools may take the rows of record '$name'" cst-runs <(printf '>%s\nAA\n' $name)
        [ -z "$(printf '>%s\nAA\n' $name | cst-runs -q | bedtools merge -i -)" ]
    done
    is_silent cst-runs <(printf '>chrom1\nAA\n>tr\nAA\n')
}

@test "below a header, a row is split at the header's separator if it has that" {
    saved_as 'name,seq\nfw;v2,ACG\nr\tv,TTG\nthree;GCA\n"a,b";AC\n'
    prints patterns -- '1 fw;v2 ACG' '2 r\tv TTG' '3 three GCA' '4 a,b AC'
    saved_as 'name;seq\nf\tw;ACG\ntwo,TTG\n'
    prints patterns -- '1 f\tw ACG' '2 two TTG'
    saved_as 'name seq\ntag ACG\nf;w TTG\nSite one\tGCA\n'
    prints patterns -- '1 tag ACG' '2 f;w TTG' '3 Site_one GCA'
}

@test "a column titled name gives the names" {
    for text in 'well,Name,sequence\nA1,one,ACG\nA2,,TTG\n' 'seq\tnote\tNAME\nACG\t\tone\nTTG\tx\t\n' \
        'well\tname\tseq\nA1\t\tone\t\tACG\nA2\t\tTTG\n' '\tname\tseq\n7\tone\tACG\n8\t\tTTG\n'; do
        saved_as "$text"
        prints patterns -- '1 one ACG' '2 2 TTG'
    done
    saved_as 'WELL,NAME,SEQUENCE\nA1,one,MKL\n'
    printf '>p\nMKLEFMKLPQ\n' | cst-query -H --names -f list | prints cut -f 9- -- '1 one MKL'
}
