"""The compiled rules. `rules` is one vehicle's day, `morning` the fleet's, and `mishaps` adds a
scenario's failures and overruns.

A visit has a mode: its site, price, days and overrun. A site is the workshops that share their
bays. A level has a mode for each site that serves it, and a choice is a place in that list. Only
`modes.work_end` makes a date of a mode's days. The event log keeps each visit's price, site and
days in a bay, so that nothing looks them up again.

A kernel pays by adding to `paid[PART]` in a vehicle's state, or to the month's `paid_for_fleet`.
It knows only the tables' prices: the ledger raises a month's sums into cash, and `model.caps`
lowers each cap to the most that those prices may add up to.
"""
