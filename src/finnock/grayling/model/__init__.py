"""The five-day Leslie model of Charles, Mallet and Persat, called "the paper" in this package.

steps.py cuts the record into steps, responses.py holds the curves, drivers.py turns both into the
rates of each step, and projection.py applies those to the fish.
"""
