"""The user's files to catches, habitat and flow."""
