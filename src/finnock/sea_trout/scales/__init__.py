"""What scales show: notations, and each row's reading."""
