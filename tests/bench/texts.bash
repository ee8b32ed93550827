# Makes the texts that cst-bench(7) lists, once. A new text is a line of prepare_texts.

dictionary=/usr/share/dictd/gcide.dict.dz

with_copy() { cat "$1" && head -c 300000 "$1"; }
as_fasta() { fold -w "$2" "$1" | awk -v each="$3" 'each || NR == 1 { print ">s" NR } 1'; }
words() { zcat "$1" | iconv -f CP1252 -t UTF-8 | awk '{ for (i = 1; i <= NF; i++) if (n++ < 5e6) print $i }'; }
ascii_of() { zcat "$1" | tr -d '\200-\377'; }
# Spells each word with one of 6,000 ideographs for every three of its letters.
ideographs() {
    awk '{
        for (at = 1; at <= length; at += 3) {
            syllable = substr($0, at, 3)
            if (!(syllable in code_point))
                code_point[syllable] = 19968 + syllables++ * 7 % 6000
            c = code_point[syllable]
            printf "%c%c%c", 224 + int(c / 4096), 128 + int(c / 64) % 64, 128 + c % 64
        }
    }' "$1"
}
twelve_mers() { fold -w 12 "$1" | awk '!/N/ && NR % 50 == 0 && n++ < 1e5'; }
twenty_mers() { fold -w 20 "$1" | awk '!/N/ && NR % 3000 == 0 && n++ < 1000'; }
nested() { awk 'BEGIN { while (n++ < 1000) print line = line "a" }'; }
repeated() { awk -v line="$1" 'BEGIN { while (n++ < 1e5) print line }'; }
bases_of() { grep -v '>' "$1" | tr -d '\n'; }
size_of() { wc -c <"$1"; }

# Half of it is E. coli, so it starts in the buckets and has their worst ties and runs.
half_periodic() { head -c $(($2 / 2)) ecoli && generate "$1" $(($2 / 2)) | tr ab GT; }

# The arrays of a satellite region, without its flanks.
arrays_of() { near-copies "$1" <ecoli | tail -n 1 | cut -c "$2" | tr -d '\n'; }

# Documents of 40 lines each, one to a line.
as_plain_documents() { awk '{ printf "%s%s", $0, NR % 40 ? " " : "\n" }' "$1"; }
as_json_documents() {
    sed 's/[\\"]/\\&/g; s/\t/\\t/g' "$1" | awk '
        NR % 40 == 1 { printf "%s{\"id\": %d, \"text\": \"%s", (NR > 1 ? "\"}\n" : ""), NR / 40, $0 }
        NR % 40 != 1 { printf "\\n%s", $0 }
        END { print "\"}" }'
}

# The same documents, but with two letters exchanged in nine of ten.
other_documents() { sed '0~10!y/oa/ao/' "$1"; }

# 1,300 strings of 240 characters, some beyond ASCII. Few are in the documents.
as_questions() {
    tr -cd 'a-z ' <"$1" | tr -s ' ' | fold -w 240 |
        awk 'NR % 50 == 0 && n++ < 1300 { sub(/s /, "\342\200\231s "); print "{\"text\": \"" $0 "\"}" }'
}

# So many different words, out of order and twenty to a line, and then the first fifth again.
vocabulary() {
    awk -v size="$1" 'BEGIN {
        for (n = 0; n < 1.2 * size; n++) printf "w%x%s", n * 7919 % size, n % 20 == 19 ? "\n" : " " }'
}

# Makes the folder $1.d, with a file for each record of $1.fa.
split_records() {
    [ -d "$1.d" ] && return
    mkdir -p "$1.part"
    awk -v folder="$1.part" '/^>/ { close(file); file = sprintf("%s/%04d.fa", folder, ++n) }
        { print >file }' "$1.fa"
    mv "$1.part" "$1.d"
}

first_tenth() {
    local tenth=$(($(size_of "$1") / 10))
    head -c $((tenth - tenth % 3)) "$1" # an ideograph has three bytes
}

prepare_texts() {
    local text exponent
    ln -sf "${smalt:?}/hs37chrXtrunc.fa.gz" chrx.fa.gz
    ln -sf /usr/share/doc/gasic/examples/reads/SRR059298_subset.fastq.gz illumina.fq.gz
    ln -sf /usr/share/doc/mmseqs2/example-data/DB.fasta.gz proteins.fa.gz
    prepare pf one_line "$smalt/genome_1.fa.gz"
    prepare aureus one_line /usr/share/doc/ragout/examples/S.Aureus/references/*.fasta.gz
    prepare copy with_copy ecoli
    prepare proteins one_line proteins.fa.gz
    prepare tokens words "$dictionary"
    prepare ideographs ideographs tokens
    prepare prose ascii_of "$dictionary"
    prepare reads.fa as_fasta pf 150 1
    prepare ecoli.fa as_fasta ecoli 70 0
    prepare chrx.fa as_fasta chrx 70 0
    prepare 12-mers twelve_mers chrx
    prepare 20-mers twenty_mers chrx
    prepare nested nested
    prepare illumina seqkit seq -s illumina.fq.gz
    prepare aca repeated ACA
    prepare unary.10M generate unary 10000000
    prepare tandem171 generate tandem 171 <ecoli
    prepare tandem50000 generate tandem 50000 <ecoli
    for text in proteins prose tokens ideographs; do
        prepare $text.short first_tenth $text
    done
    prepare documents.txt as_plain_documents prose
    prepare documents.jsonl as_json_documents prose
    prepare documents.short.jsonl as_json_documents prose.short
    prepare other-documents.jsonl other_documents documents.jsonl
    prepare questions.jsonl as_questions prose
    prepare thue-morse.10M generate thue-morse 10000000
    prepare vocabulary vocabulary 10000000
    prepare vocabulary.short vocabulary 1000000
    for text in viruses many-viruses clones strains long-reads higher-order monomeric short-arm \
        amplicons tailed young-{1,10,100}k; do
        prepare "$text.fa" near-copies "$text" <ecoli
        prepare "$text" bases_of "$text.fa"
    done
    prepare aureus.fa zcat /usr/share/doc/ragout/examples/S.Aureus/references/*.fasta.gz
    split_records aureus
    split_records strains
    split_records many-viruses
    prepare two-aureus bases_of <(cat aureus.d/000{1,3}.fa)
    for text in $(generate); do
        prepare "$text.short" generate "$text" 500000
        prepare "$text.long" generate "$text" 5000000
    done
    for text in fibonacci thue-morse; do
        prepare half-$text.short half_periodic $text 500000
        prepare half-$text.long half_periodic $text 5000000
    done
    for text in fibonacci thue-morse random; do
        for exponent in 4 16 20 24; do
            prepare $text.$exponent generate $text $((1 << exponent))
        done
    done
}

prepare_large_texts() {
    prepare copies generate copies 10 <chrx
    prepare ten.fa genomes ten <chrx
    prepare higher-order.arrays arrays_of higher-order 300001-2900000
    prepare monomeric.arrays arrays_of monomeric 950001-3050000
    prepare short-arm.arrays arrays_of short-arm 700001-2900000
    prepare complete.fa genomes complete {higher-order,monomeric,short-arm}.arrays <chrx
    prepare many-clones.fa near-copies many-clones <ecoli
}
