"""What follows from the model: scenarios, risk, sensitivity and the fit to counts."""
