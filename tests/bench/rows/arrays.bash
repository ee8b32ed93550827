# cst-arrays, beside tantan and TRF.
parts+=(arrays)

arrays() {
    local satellite trf_seconds=30
    unit chrx
    row 'chrX: cst-arrays' 0.12 1.5 cst-arrays -t 2 chrx.fa
    unit pf
    row 'P. falc.: cst-arrays of reads' - - cst-arrays -t 2 --min-length 30 reads.fa
    for satellite in higher-order monomeric short-arm; do
        unit $satellite
        row "$satellite: cst-arrays" 0.5 - cst-arrays -t 2 $satellite.fa
    done
    row 'short-arm: tantan' - - tantan -w 500 -f 4 short-arm.fa
    row "short-arm: TRF, for up to $trf_seconds s" - - \
        sh -c "timeout $trf_seconds trf short-arm.fa 2 7 7 80 10 50 2000 -h -ngs || true"
}
