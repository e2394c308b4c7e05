"""The wiring of the live monitor."""
