"""The figures of the sea trout pages."""
