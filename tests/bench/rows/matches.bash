# cst-matches, beside MUMmer.
parts+=(matches)

matches() {
    local genomes=(cst-matches -t 2 --genome) two=(aureus.d/000{1,3}.fa) collection family output
    local peer='two S. aureus: mummer'
    for collection in aureus strains; do
        unit $collection
        row "$collection: multi-MUMs" 0.8 4 "${genomes[@]}" --min-length 20 --once-per file \
            --min-files 100% $collection.d/*
    done
    unit two-aureus
    row "$peer" - - sh -c "mummer -maxmatch -n -b -l 50 ${two[*]} 2>/dev/null"
    row 'two S. aureus: --paf' 0.8 - "${genomes[@]}" --min-length 50 --min-files 2 --paf "${two[@]}"
    note 'time over mummer' "seconds / $(seconds_of "$peer")" 0.1
    unit ecoli
    row 'E. coli: repeat-match' - - sh -c 'repeat-match -n 20 ecoli.fa 2>/dev/null'
    row 'E. coli: --paf' - - "${genomes[@]}" --min-length 20 --paf ecoli.fa
    unit chrx
    row 'chrX: cst-matches 200' 0.45 3 "${genomes[@]}" --min-length 200 chrx.fa

    unit many-viruses
    row '1,000 viruses: core matches' - - "${genomes[@]}" --min-length 20 --min-files 100% many-viruses.d/*
    growth 14 "${genomes[@]}" --min-length 20 --min-files 100% many-viruses.d/{00??,0100}.fa

    # Nearly all of their rows are left out.
    unit ecoli
    for family in fibonacci unary; do
        for output in bed paf; do
            periodic $family "cst-matches --$output" - - cst-matches --min-length 20 --max-count 10 --$output
        done
    done
}
