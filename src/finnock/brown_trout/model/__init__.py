"""The life-cycle model, its fit and the fit's checks."""
