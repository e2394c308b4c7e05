"""A download and the screen share one pipe to the browser."""

import os
import sys
import threading
from collections import Counter

from textual.app import App

from hmi.web_driver import WholePackets


async def test_their_packets_do_not_mix(monkeypatch):
    read_end, write_end = os.pipe()
    with (
        os.fdopen(read_end, "rb") as pipe,
        os.fdopen(write_end, "wb") as into,
        monkeypatch.context() as patch,
    ):
        patch.setattr(sys, "__stdout__", into)
        patch.setattr(sys, "__stdin__", pipe)
        driver = WholePackets(App())

        def send(letter):
            for _ in range(20):
                driver.write(letter * 200_000)  # three times what a pipe holds

        for letter in "ab":
            threading.Thread(target=send, args=(letter,), daemon=True).start()
        packets = Counter(frozenset(pipe.read(200_005)[5:].decode("latin-1")) for _ in range(40))
    assert packets == {frozenset("a"): 20, frozenset("b"): 20}
