set label 1 'Independent sorts, one on each thread: their total speed'
set xlabel 'instances'
load 'sweep.gp'
