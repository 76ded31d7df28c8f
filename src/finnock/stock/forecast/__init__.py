"""Next year's run, how the same forecast did in the past, and how many fish can be killed."""
