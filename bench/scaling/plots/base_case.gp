set label 1 sprintf('Hand-over from samplesort to Quicksort, on %d thread%s', most, most > 1 ? 's' : '')
set label 2 caption[1:strstrt(caption.'; grey', '; grey') - 1]
unset object 1
unset logscale x
set autoscale x
values = ''
stats csv using (values = add(values, strcol('base_case')), column('base_case')) nooutput
set logscale x 2
set xrange [STATS_min / 1.5 : STATS_max * 1.5]
ticks = values
load 'ticks.gp'
set xlabel 'base_case: buckets under this many keys go to Quicksort'
set ylabel 'MB/s'
set tmargin at screen 0.85
set bmargin at screen 0.15
if (STATS_min <= 8192 && 8192 <= STATS_max) {
    set arrow from 8192, graph 0 to 8192, graph 1 nohead lc '#555555' lw 1 dt 2
    set label 'default' at 8192, graph 0.05 offset 0.7, 0 textcolor '#555555'
}
plot csv using 'base_case':'mb_per_s':'min_mb_per_s':'max_mb_per_s' with yerrorlines lt 1 notitle
