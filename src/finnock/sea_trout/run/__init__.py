"""The life cycle estimated from the run, which needs no imposed mortality, and fishing rules.

lives.py holds a river's fish. life_cycle.py, projection.py, fishing.py and size_limits.py estimate
from any weighting of them, with sexes.py for whose eggs count and sea.py for changes at sea.
limits.py resamples fish, year_classes.py draws good and bad years, and estimates.py gives every
estimate its limits from both. return_limits.py adds an unknown λ. analysis.py makes the tables.
"""
