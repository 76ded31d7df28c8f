"""Fits a few of the model's constants to a river's counts."""
