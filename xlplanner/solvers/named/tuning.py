"""The constants that trade the quality of a roster of named shifts against time.

Those that kernels read are in their own packages, whose source is the key to the compiled code.
"""

# Prices in the search.
SHORT_OVER_PRICES = 20  # a shift short costs this many times what any one shift could save
OVER_FIRM = 20  # shifts short: the price of going over a row's firm maximum on the way
FORCED = 50  # shifts short: the price of a firm rule that a pinned shift breaks
CHANGES_IN_A_WAGE = 25  # small changes that a shift's usual cost may be worth, at most

# Shortlists. Prices are in small changes.
MANY_STATES, MOST_SHORTLISTED_DAYS = 60, 63  # of the automaton and the period, where they are used
MANY_PRICED_STATES = 40  # where its steps have prices
SHORTLIST_MARGIN, SHORTLIST_WIDTH = 4, 48  # above the best line; and labels on a day
REDRAW_AFTER = 50, 400  # sweeps, at first and at most
QUICK_STIFFNESS = 0.13, 0.3  # at the start and the end of a cycle
QUICK_RATE, QUICK_NOISE = 0.3, 0.1
QUICK_SWEEPS = 800, 6400  # in the first cycle, and at most; each has twice as many as the last
QUICK_PATIENCE = 4  # cycles without a better roster, where there is a time limit

# Filling the last gaps.
PRESSING = 15.0, 0.3, 2.0  # the stiffness, rate and noise
PRESSING_HARDER = 1.005  # the factor on that stiffness and noise, each sweep
PRESSING_SWEEPS = 60, 300  # the most; and while the search is far better than the best full roster
FAR_BETTER = 0.8  # times the penalty
BEFORE_FILLING, FILLING_SWEEPS = 80, 300  # steps of the usual strategy; and sweeps in a try
FILLING = (0.35, 0.2, 0.0), (0.55, 0.6, 0.02)  # the least and most rate, noise and decay

# Column generation.
MOST_FOR_COLUMNS = 4000  # people times days; beyond that the programme does not settle in time
WORTHWHILE = 0.01  # the least saving for which a line is added
SMOOTHING = 0.6  # the weight of the best duals so far against the latest, which swing wildly
QUICK, EXACT = (600, 8), (6000, 32)  # the table's levels and the beam's width, in pricing

# Diving.
FIRST_SWEEPS = 80  # of local search, which give the first columns and duals
MEAN_OF = 15  # sweeps, whose multipliers are the first duals
EARLY_BOUNDS = (
    0,
    72,
)  # sweeps after which those give a bound, as a short run may end before the next
FROM_THE_ROOT = 0.15  # the share of dives that free the whole roster
DIVE_NODES = 60  # after which a dive is given up
FIXED_AT_ONCE = 0.25  # the share of people with fractions who get a duty fixed at a node

# The rcpsp method.
PLANNING_NODES = 1000  # of branch and bound on the numbers of duties
PACKING_STEPS = 500  # in a round of the work budget
PACKING_PATIENCE = 300  # rounds with no more placed, unless the user set a time limit
