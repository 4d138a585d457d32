"""The constants that trade the quality of a Days off plan against time."""

# The relaxation.
GAP = 1e-3  # the relative gap between cost and bound at which it stops
EXACT_GAP = 1e-8  # the gap that it seeks instead, while the work is below CHEAP
CHEAP = 2e7  # steps times the rows' entries
BLOCK = 40  # steps between measurements of the gap
MOST_STEPS = 20_000  # of one solve

# The bound from whole crews.
MOST_CREWS = 4000  # over all days; with more, it is skipped
CREW_GAP = 1e-4  # as GAP

# Annealing. Work is moves times their size, which grows with the number of skills.
STAGES = 60  # temperatures in one cooling; each is a round of the work budget
COLD = 0.002  # the last temperature, as a share of what one person too many on a day costs
FIRST_MOVES = 60  # in the first cooling, for each open day
FEWEST_MOVES = 6000  # in the first cooling, in all
MOST_WORK = 1e8  # over all coolings, unless the user set a time limit
WORTHWHILE = 0.01  # the share of the cost that a cooling must save to count as a gain
PATIENCE = 6e6  # work without a gain, after which it stops
BATCH = 2e6  # work between checks of Stop and the clock
LONGEST_CHAIN = 40  # flips that a move's repair may add
