"""The source report's stage matrix, and all that is computed from it."""
