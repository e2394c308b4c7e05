"""What a plan can do about each criterion, by the start of its id. Any other must be kept, or mended."""

WEATHER = "weather."
HOLDING = "station-keeping."

BEYOND_BALLAST = ("mooring.", "deck.", "wind.design", "input.")  # no water moves them
OF_A_STORM = (
    WEATHER,
    HOLDING,
    "air-gap",
    "shell",
    "slam.",
    "vortex.",
)  # never a bar to survival draught
OF_THE_DRAUGHT = (WEATHER, HOLDING, "wind.design")  # the same whichever tanks are worked
