"""The constants that trade the quality of a set-covering plan against time."""

# Each stage's share of the time left, and its most seconds unless the user set a time limit.
BEGIN = 0.8, float("inf")
IMPROVE = 0.6, 1.6
PROVE = 0.7, 0.8
SIMPLIFY = 0.7, 0.5
SECONDS_A_DAY = 0.15  # for each day of each opening, if that gives a stage longer

# The first plan.
LONGEST_AT_ONCE = 14  # days: a longer opening is planned by rolling horizon
PRECISION = 3e-4  # of a shift's cost: the least gain for which pricing adds a column
FEWEST_ROUNDS, MOST_ROUNDS = 3, 200  # of pricing: even when late, and at all

# Large neighbourhood search.
MOST_REMOVED = 24  # people's shifts that are planned again together, if they have breaks
NEARBY = 600  # minutes: how far from the chosen time the middle of such a shift may be
NOISE = 0.004  # the most that is added at random to a shift's cost, as a share of it
PATIENCE = 15  # attempts without a gain before it stops, and two more for each day
CLOSE_ENOUGH = 0.002  # the gap to the bound at which it stops, where a proof is out of reach

# Branch and bound. A model's size is its shifts, and BREAK_SIZE more for each of their breaks.
BREAK_SIZE = 3
LARGEST_PROOF = 3000  # the largest size at which it seeks the least cost
LARGEST_SIMPLIFIED = 400  # and the fewest different shifts
PROOF_NODES, SIMPLIFY_NODES = 5000, 100  # the most nodes for each of those

# Rosters.
MOST_PAIRS = 6000  # variables: a larger model is solved for a few teams at a time
TEAMS_AT_ONCE = 12  # that few
PAIRING_SECONDS = 3.0  # for each such solve
PAIRING_NODES = 500  # likewise, of branch and bound
