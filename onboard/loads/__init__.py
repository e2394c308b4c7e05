"""Forces from outside the unit: mooring, wind, current and ice."""
