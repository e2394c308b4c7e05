"""How often each address may do something: a token bucket."""

import time

_MOST_ADDRESSES = 1000


class TooOftenError(Exception):
    def __init__(self, message: str, retry_after: int) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class Allowance:
    def __init__(self, burst: float, per_second: float) -> None:
        self._burst = burst
        self._per_second = per_second
        self._left: dict[str, tuple[float, float]] = {}  # and when; the longest unheard comes first

    def take(self, address: str) -> bool:
        now = time.monotonic()
        left, then = self._left.pop(address, (self._burst, now))
        left = min(left + (now - then) * self._per_second, self._burst)
        self._left[address] = (left - 1 if left >= 1 else left), now
        if len(self._left) > _MOST_ADDRESSES:
            del self._left[next(iter(self._left))]
        return left >= 1

    def give_back(self, address: str) -> None:
        if address in self._left:
            left, then = self._left[address]
            self._left[address] = left + 1, then
