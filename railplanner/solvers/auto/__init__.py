"""The default solver: simulated annealing on a quick estimate, confirmed by the exact rules.

A move simulates only its own vehicles, each alone, from a state that is kept for every fourth
month. Daily counts tie them together: the free bays, and for each set of types the jobs whose
vehicle is long away, less the free spares. Hire that the spares cannot cover has a price, and so
have a bay too many and a day's wait for the next year's money. Without stand-ins, queues and caps,
this estimate is exact. Otherwise it learns from exact simulations: see `calibration` and
`after_year`.

In each round of about 20 ms, every thread anneals a copy of a group of at most 48 vehicles, so a
move costs the same in any fleet. Jobs without a vehicle are extra rows, so every swap keeps the
plan valid. Half of the moves go to the kinds that have lately paid best.

In a robust search, each visit has its mean overrun, and the vehicles in repair count against the
spares. A bay stays free after each visit, for 0.8 days for each percent of variation and 1 day for
each percent of drift, unless that costs more than it saves. For the paper's objectives, a move is
also judged by its mean over the planned km and 11 varied sets, drawn anew 200 times in a run. The
total cost is nearly linear in the km, and does without that.

In a revision, a slot counts as kept near the date that the workshop was given, and near the date
to which it is forced. One move puts a vehicle back on its agreed jobs and dates.
"""
