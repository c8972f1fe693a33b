"""The largest inputs that the model takes. Each is well above what a terminal brings."""

MAX_STAY_DAYS = 60
MAX_PERIODS = 2_500
MAX_CONTAINERS_PER_CALL = 1_000_000
MAX_UNITS = 10_000
MAX_COST = 1e12
FIRST_YEAR, LAST_YEAR = 1950, 2200
