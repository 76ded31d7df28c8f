"""What a whole file leaves in doubt: settings that match nothing, and columns given twice."""
