"""Read-only links to the plant."""
