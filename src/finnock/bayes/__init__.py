"""Sampling and its diagnostics, for any branch's model."""
