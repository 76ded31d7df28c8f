"""The five-day Leslie model."""
