"""Smolts and their return: whether a loss lies in the river or at sea."""
