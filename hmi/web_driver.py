"""The station's end of the pipe to a browser."""

import os
import threading
from typing import Any

from textual.app import App
from textual.drivers.web_driver import WebDriver


class WholePackets(WebDriver):
    """Textual sends a download from one thread and the screen from another. Once the pipe is full, their
    packets would mix, and the view would die."""

    def __init__(self, app: App[Any], **options: Any) -> None:
        super().__init__(app, **options)
        self._writing = threading.Lock()
        self._write = self._write_whole  # type: ignore[assignment]

    def _write_whole(self, packet: bytes) -> None:
        with self._writing:
            while packet:
                packet = packet[os.write(self.fileno, packet) :]
