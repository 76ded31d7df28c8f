"""The multi-patch Leslie model."""
