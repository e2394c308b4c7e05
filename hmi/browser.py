"""A view-only station for a browser on this computer. Each tab gets a station process of its own."""

import shlex
import socket
import sys
from collections.abc import Sequence
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler
from textual_serve.server import Server

from onboard.api import InputError

_LOOPBACK = "127.0.0.1"
_MOST_TABS = 8


class _ViewServer(Server):
    _tabs = 0

    async def application(self) -> web.Application:
        app = await self._make_app()
        app.middlewares.append(self._only_its_own_page)
        return app

    async def on_startup(self, app: web.Application) -> None:
        """In place of the library's banner."""

    async def handle_websocket(self, request: web.Request) -> web.WebSocketResponse:
        if self._tabs >= _MOST_TABS:
            raise web.HTTPServiceUnavailable(text=f"At most {_MOST_TABS} views may be open at once.")
        self._tabs += 1
        try:
            return await super().handle_websocket(request)
        finally:
            self._tabs -= 1

    @web.middleware
    async def _only_its_own_page(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """Else any page open in the same browser could read the screen through the socket."""
        if request.host == f"localhost:{self.port}":
            raise web.HTTPTemporaryRedirect(self.public_url)
        own_host = request.host == self.public_url.removeprefix("http://")
        if not own_host or request.headers.get("Origin", self.public_url) != self.public_url:
            raise web.HTTPForbidden(text=f"Open {self.public_url} itself.")
        return await handler(request)


def serve(options: Sequence[str], port: int) -> None:
    """Until interrupted. `options` are those of the station."""
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"cannot listen on port {port}: {error.strerror}; choose another with --web-port"
        ) from None
    command = "exec " + shlex.join([sys.executable, "-P", "-m", "hmi", "--view-only", *options])
    server = _ViewServer(
        command, _LOOPBACK, listener.getsockname()[1], "Onboard", templates_path=Path(__file__).parent / "web"
    )
    print(f"serving {server.public_url}", flush=True)
    web.run_app(server.application(), sock=listener, print=None, shutdown_timeout=1)
