# Throughput and parallel efficiency of each series. Bars span the samples.
set multiplot
eval left_panel
set title 'Throughput'
set ylabel 'MB/s'
plot for [i=1:words(series)] csv using 'threads':(of(i, 'mb_per_s')) lt i title word(series, i), \
     for [i=1:words(series)] csv using \
         'threads':(of(i, 'mb_per_s')):'min_mb_per_s':'max_mb_per_s' with yerrorbars lt i lw 1 notitle

eval right_panel
set title 'Parallel efficiency'
set ylabel sprintf('speed per thread, %% of that on %d', fewest)
plot 100 with lines lc '#555555' lw 1 dt 2 notitle, \
     for [i=1:words(series)] csv using 'threads':(100 * of(i, 'efficiency')) lt i notitle
unset multiplot
