"""Readings in, condition and alarms out, with no clock of its own."""
