"""The constants that trade the quality of a roster of flexible shifts against time.

Those that kernels read are in their own package, whose source is the key to the compiled code.
"""

# Of replan_run, keep_company and resplit, beside the other moves' shares.
JOINT_SHARES = (16, 4, 24)

# The vns method.
PATIENCE = 20  # restarts without a better roster, unless the user set a time limit
FIRST_WEIGHT = 0.5  # the first price of a slot short, against the cost of a small change
RISE, FALL = 2.0, 0.9  # its factor after each pass, if the slot is short and if it is not
RISES = 100  # passes, over which even the least weight becomes very high
CLEAR_EVERY = 12  # passes between clearing the shifts of those still short of hours
JOINT_EFFORT = 100  # joint moves for each person and day, before each pass of N1
BATCH = 20  # people's days between checks of Stop and the clock

# The Lagrangian bound.
MOST_BREAKS = 5  # kinds of break; each doubles the work, and with more the bound is skipped
BOUND_WORK = 40_000_000  # slots of shifts to price, about two seconds' worth
PASSES = (40, 120)  # the fewest and the most over all people
PASSES_FROM_A_WAGE = (16, 120)  # the same, where prices start at the wage and not at 0
STEPS = (0.5, 0.002)  # the first and the last change of a price, as a share of a slot's cost
GROUPS = 16  # the most times that a pass moves the prices
AVERAGED = 0.25  # the last share of the passes, whose mean prices give the bound

# Split shifts.
SPLITS = (12, 60)  # the fewest and the most gaps on a day's shortlist
SPLIT_CELLS = 20_000_000  # entries in the tables of prices, at worst, which set the number between
OFF_THE_EDGE = 0.6  # what an end beside a change in demand is worth, against one right on it
