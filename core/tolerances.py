"""How near two numbers must be to count as the same, by what they measure.

The checker keeps its own tolerances, since it shares nothing with the code that it checks.
"""

# Any quantity

ROUNDING = 1e-9
"""The error of a few steps of arithmetic. Take it off before rounding up, so that 3.0000000001 stays 3."""

TINY = 1e-12
"""Stands in for zero as a divisor."""

# Counts of equipment

WHOLE = 1e-6
"""A count from a linear program that is this near to a whole number is that number."""

WHOLE_CREW = 1e-5
"""A load that is no more than this above a whole number of units needs only that many crews."""

# Containers

SOLVER_NOISE = 1e-6
"""Fewer containers than this, in the answer of a linear program, are none."""

NO_ROOM = 1e-4
"""Units that could move fewer containers than this beyond their load are full."""

SAME_CONTAINERS = 0.01
"""Two plans whose unserved or bent containers differ by less than this rank the same on them."""

# Money

HALF_CENT = 0.005
"""Two sums of money that differ by less than this are shown as the same."""

SAME_COST = 1e-12
"""Two costs that differ by less than this share of themselves rank the same."""

SEARCH_SCATTER = 0.005
"""The share of the cost by which two searches of one case can end apart."""
