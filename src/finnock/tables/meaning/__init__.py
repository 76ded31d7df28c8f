"""What cells stand for: units and codes."""
