"""Drivers fetch raw readings and say whether their link is up. They neither decode nor write to the plant."""
