"""Searches for where a limit is reached: the allowable KG, and the room left on a deck."""

from onboard.limits.room import room_on

__all__ = ["room_on"]
