"""The operator's station."""
