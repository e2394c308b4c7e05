"""RS Part IV Appendix 5: the 50-year wind of the Russian seas, by zone and season."""

from onboard.errors import InputError, suggestion
from onboard.unit.condition import Site

# Tables 5.1 to 5.5: the 10-minute wind in m/s, for the whole sea and then for zones 1, 2, ...
# The top of a printed range is taken, and None is "no data". Two doubtful cells are read the safer way:
# Caspian zone 2 (printed 34) and the Black Sea's blank zone 3 take the value of their whole sea.
_WINDS: dict[str, tuple[float | None, ...]] = {
    "baltic": (37, 34, 34, 34, 36, 37, 32, 35, 34, 35),
    "barents": (45, None, None, None, None, None, 33, 33, 45, 33, 45, 31),
    "caspian": (36, 34, 36, 34),
    "okhotsk": (44, None, 44, 44, None, 39, 40, None, 44, None),
    "black": (37, 37, 36, 37),
}
# The whole-sea figure holds only south of 75° N in the Barents Sea, and on the Okhotsk shelf.
_WITHOUT_DATA = {"barents": "north", "okhotsk": "deep"}
_SEASONS = {"winter": 1.0, "spring": 0.9, "summer": 0.8, "autumn": 0.95}  # table 5.6


def regional_wind(site: Site) -> float | None:
    """m/s; None where no sea is named or the tables have no value."""
    if site.sea is None:
        if site.zone is not None:
            raise InputError("a zone needs its sea")
        return None
    if (sea := site.sea.casefold()) not in _WINDS:
        raise InputError(f'unknown sea "{site.sea}"{suggestion(site.sea, _WINDS)}')
    zones = {str(number or "all"): wind for number, wind in enumerate(_WINDS[sea])}
    if sea in _WITHOUT_DATA:
        zones[_WITHOUT_DATA[sea]] = None
    if (zone := "all" if site.zone is None else str(site.zone)) not in zones:
        raise InputError(f'{site.sea} has no zone "{zone}"; known: {", ".join(zones)}')
    wind = zones[zone]
    return None if wind is None else wind * _SEASONS[site.season]
