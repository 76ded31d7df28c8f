"""The user's patches and links to a checked network."""
