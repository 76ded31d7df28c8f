"""An estimate for every survey: calibrated removals, and mark and recapture."""
