"""Bullhead: a Leslie model in each patch of a river network, linked by drift and dispersal."""
