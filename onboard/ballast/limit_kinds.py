"""What a plan can do about each criterion, by the start of its id. Any other must be kept, or mended."""

WEATHER = "weather."
HOLDING = "station-keeping."

# No water moves them.
BEYOND_BALLAST = ("mooring.", "deck.", "wind.design", "input.")
# They never close the way to survival draught.
OF_A_STORM = (WEATHER, HOLDING, "air-gap", "shell", "slam.", "vortex.")
# They are the same whichever tanks are worked.
OF_THE_DRAUGHT = (WEATHER, HOLDING, "wind.design")
