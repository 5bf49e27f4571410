set label 1 'NUMA placement on and off'.(nodes > 1 ? ', by where the keys lie' \
                                                   : ' (one node: any difference is noise)')
# A colour for each layout of pages, dashed where placement is off.
do for [i=1:6] {
    set linetype i lc rgb word(colours, (i + 1) / 2) pt int(word('7 6 5 4 9 8', i)) dt 2 - i % 2
}
load 'sweep.gp'
