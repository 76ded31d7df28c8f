"""What follows from the fit: mortality, forecasts, what-ifs and cross-validation."""
