"""The users' runs, ages, limits and pairs to checked tables."""
