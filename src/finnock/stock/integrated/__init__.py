"""One river's counts, harvests and ages in one state-space model."""
