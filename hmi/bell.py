"""When the station rings."""

import time

from hmi.station import Station

_PAUSE = {"emergency": 1.0, "alarm": 2.0, "warning": 6.0}  # seconds between strokes
_OUTAGE_PAUSE = 6.0
_OUTAGE_GRACE = 6.0  # a monitor that is back by then is not worth a bell
_HUSH = 30.0


class Bell:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._rung_at = self._hushed_at = float("-inf")
        self._hushed: set[str] = set()
        self._outage_noticed = False

    def hush(self) -> None:
        """For a station that cannot silence the monitor. A new alarm still rings."""
        status = self._station.status
        self._hushed_at, self._hushed = (
            time.monotonic(),
            {alarm.id for alarm in status.alarms} if status else set(),
        )
        self._outage_noticed = self._station.lost is not None

    def is_due(self) -> bool:
        now, pause = time.monotonic(), self._pause()
        if pause is None or now - self._rung_at < pause:
            return False
        self._rung_at = now
        return True

    def _pause(self) -> float | None:
        station = self._station
        if station.status is None:
            return None
        if station.lost:
            return None if self._outage_noticed or station.silence < _OUTAGE_GRACE else _OUTAGE_PAUSE
        self._outage_noticed = False
        hushed = self._hushed if time.monotonic() - self._hushed_at < _HUSH else set()
        ringing = [
            alarm.priority for alarm in station.status.alarms if alarm.sounding and alarm.id not in hushed
        ]
        return min((_PAUSE.get(priority, _HUSH) for priority in ringing), default=None)
