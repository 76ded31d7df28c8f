"""The life cycle estimated from the run, which needs no imposed mortality, and fishing rules.

lives.py holds a river's fish. life_cycle.py, projection.py, fishing.py and size_limits.py estimate
from any weighting of them. limits.py resamples, estimates.py gives every estimate its limits, and
analysis.py makes the result tables.
"""
