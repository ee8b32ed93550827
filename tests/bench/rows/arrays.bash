# cst-arrays, beside tantan and TRF.
parts+=(arrays)

arrays() {
    local satellite trf_seconds=30
    unit chrx
    row 'chrX: cst-arrays' 0.13 1.5 cst-arrays -t 2 chrx.fa
    row 'chrX: --by-family' 0.2 1.5 cst-arrays -t 2 --by-family chrx.fa
    unit pf
    row 'P. falc.: cst-arrays of reads' - - cst-arrays -t 2 --min-length 30 reads.fa
    row 'P. falc.: --by-family of reads' - - cst-arrays -t 2 --min-length 30 --by-family reads.fa
    for satellite in higher-order monomeric short-arm; do
        unit $satellite
        row "$satellite: cst-arrays" 0.6 - cst-arrays -t 2 $satellite.fa
        row "$satellite: --by-family" 1 - cst-arrays -t 2 --by-family $satellite.fa
    done
    row 'short-arm: tantan' - - tantan -w 500 -f 4 short-arm.fa
    row "short-arm: TRF, for up to $trf_seconds s" - - \
        sh -c "timeout $trf_seconds trf short-arm.fa 2 7 7 80 10 50 2000 -h -ngs || true"
}
