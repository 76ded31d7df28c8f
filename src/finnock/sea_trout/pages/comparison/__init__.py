"""The page that compares rivers."""
