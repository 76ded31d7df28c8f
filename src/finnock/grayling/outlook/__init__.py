"""What follows from the model: scenarios, risk and sensitivity."""
