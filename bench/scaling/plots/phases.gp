set label 1 'The phases of one parallel sort'

# Phases under 1% of the time are left out: their speed is that of a few cache misses.
kernel = ''
long = ''
unset logscale x
stats [*:*] csv using (kernel = kernel ne '' ? kernel : strcol('bandwidth_kernel'), \
    long = column('time_share') < 0.01 ? long : add(long, strcol('series')), 0) nooutput
set logscale x 2
series = ''
do for [phase in 'classification permutation buckets cleanup sampling presorted counting'] {
    if (strstrt(long, phase)) { series = add(series, phase) }
}
speed(i) = column('seconds') > 0 ? of(i, 'counted_gb_per_s') : NaN

set multiplot
eval left_panel
set title 'Memory traffic: bytes counted, not measured'
set ylabel 'GB/s, read plus written'
plot for [i=1:words(series)] csv using 'threads':(speed(i)) lt i title word(series, i), \
     for [i=1:(kernel ne '')] csv using 'threads':(of(1, 'bandwidth_gb_per_s')) \
         lc 'black' lw 2 dt 2 pt 2 title 'likwid-bench '.kernel

eval right_panel
set title 'Time'
set ylabel '% of the sort, mean over the threads'
set yrange [0:100]
unset offsets
plot for [i=1:words(series)] csv using 'threads':(100 * of(i, 'time_share')) lt i notitle
unset multiplot
