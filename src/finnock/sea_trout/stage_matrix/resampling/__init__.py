"""How the matrix varies with the sample: two bootstraps, and checks by year and season."""
