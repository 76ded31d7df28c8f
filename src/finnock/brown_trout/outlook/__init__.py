"""What follows from the fit: mortality, forecasts and what-ifs."""
