"""What makes the model quick to sample. Nothing here changes its posterior."""
