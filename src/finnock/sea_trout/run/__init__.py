"""The life cycle estimated from the run, which needs no imposed mortality, and fishing rules.

lives.py holds a river's fish, the next files estimate from any weighting of them, limits.py
resamples, and analysis.py makes the result tables.
"""
