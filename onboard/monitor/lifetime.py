"""When a long-running program stops, and what it tells systemd meanwhile."""

import asyncio
import os
import signal
import socket
import threading
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any


async def run_until_stopped(work: Coroutine[Any, Any, None], attached: bool) -> None:
    """Cancel `work` at SIGINT or SIGTERM; if attached, also when the parent's pipe closes."""
    stop = asyncio.create_task(_stop_request(attached).wait())
    working = asyncio.create_task(work)
    await asyncio.wait((stop, working), return_when=asyncio.FIRST_COMPLETED)
    working.cancel()
    await asyncio.wait((working,))
    if not working.cancelled():
        working.result()


def _stop_request(attached: bool) -> asyncio.Event:
    loop = asyncio.get_running_loop()
    stop = asyncio.Event()
    hang_up = () if signal.getsignal(signal.SIGHUP) is signal.SIG_IGN else (signal.SIGHUP,)  # as under nohup
    for number in (signal.SIGINT, signal.SIGTERM, *hang_up):
        loop.add_signal_handler(number, stop.set)

    def wait_for_the_end_of_input() -> None:
        with suppress(OSError):
            while os.read(0, 4096):
                pass
        with suppress(RuntimeError):  # the loop has ended already
            loop.call_soon_threadsafe(stop.set)

    if attached:
        threading.Thread(target=wait_for_the_end_of_input, daemon=True).start()
    return stop


def notify_systemd(message: str) -> None:
    """sd_notify(3). Does nothing outside systemd."""
    if path := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
            channel.setblocking(False)
            channel.sendto(message.encode(), "\0" + path[1:] if path.startswith("@") else path)
