"""The user's files to a daily record and counts."""
