"""What cells stand for: units, codes, and the settings that name them."""
