"""Tanks, equilibrium and righting curves. Outside forces come in as plain numbers."""
