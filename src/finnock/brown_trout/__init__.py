"""Brown trout: a hierarchical Bayesian life-cycle model from electrofishing catches."""
