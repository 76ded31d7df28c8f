"""What a barrier list shows without any fish: connectivity, and the best use of a budget."""
