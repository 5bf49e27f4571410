set label 1 'One parallel sort, by thread count'
load 'sweep.gp'
