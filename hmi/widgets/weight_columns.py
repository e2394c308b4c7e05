"""How weights are listed, on board and in a manifest."""

from hmi.widgets.table import Column, figures
from onboard.api import Weight

WEIGHT_COLUMNS: list[Column[Weight]] = [
    Column("Name", 14, lambda view, weight: weight.name, grows=3),
    figures("Mass", 11, lambda view, weight: view.units.show(weight.mass, "t", 1)),
    Column("Area", 10, lambda view, weight: view.area_of(weight) or "", grows=1),
    figures("Fore, aft", 12, lambda view, weight: view.units.along(weight.cog[0])),
    figures("Across", 13, lambda view, weight: view.units.across(weight.cog[1])),
    figures("Height", 8, lambda view, weight: view.units.show(weight.cog[2], "m", 1)),
    Column("Group", 10, lambda view, weight: weight.group or "", grows=1, spare=1),
]
