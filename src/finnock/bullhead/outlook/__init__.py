"""What follows from the model: hypotheses, barriers, dispersal and warming."""
