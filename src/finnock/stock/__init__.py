"""Conservation limits, trends and yields, from counts, catches and ages."""
