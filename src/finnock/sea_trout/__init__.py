"""Sea trout: from a survey with scale readings to a stage matrix for each river."""
