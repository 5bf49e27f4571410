# Labels the logarithmic x axis at the rising values in `ticks`, but for those with no room.
# It goes down from the last, which matters most.
room = (real(word(ticks, words(ticks))) / word(ticks, 1))**(1.0 / 13)
above = 1e30
set xtics ()
do for [i=words(ticks):1:-1] {
    tick = real(word(ticks, i))
    if (tick * room <= above) {
        set xtics add (word(ticks, i) tick)
        above = tick
    }
}
