"""A read-only OPC UA server."""

import asyncio
import math
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from asyncua import Server, ua

from onboard.errors import InputError
from onboard.monitor import published
from onboard.monitor.cycle import Monitor
from onboard.monitor.settings import Address

NAMESPACE = "urn:onboard:published"


def _variants(monitor: Monitor) -> dict[str, ua.Variant]:
    status = monitor.moment.status
    groups = (
        (published.figures(status), ua.VariantType.Double),
        (published.texts(status), ua.VariantType.String),
        # In reverse, so that the heartbeat moves only once the rest is new.
        (dict(reversed(published.counts(status, monitor.heartbeat).items())), ua.VariantType.UInt16),
    )
    return {name: ua.Variant(value, kind) for values, kind in groups for name, value in values.items()}


async def _publish(monitor: Monitor, server: Server, namespace: int) -> None:
    time = monitor.moment.status.time
    for name, variant in _variants(monitor).items():
        unknown = isinstance(variant.Value, float) and math.isnan(variant.Value)
        code = ua.StatusCode(ua.UInt32(ua.StatusCodes.BadNoData if unknown else ua.StatusCodes.Good))
        value = ua.DataValue(variant, StatusCode=code, SourceTimestamp=time)  # type: ignore[arg-type]
        await server.write_attribute_value(ua.NodeId(ua.String(name), ua.Int16(namespace)), value)


async def _follow(monitor: Monitor, server: Server, namespace: int) -> None:
    while True:
        moment = monitor.moment
        await _publish(monitor, server, namespace)
        await moment.superseded.wait()


async def prepare() -> Server:
    """This holds the event loop for seconds, so it is done before the watch begins."""
    server = Server()
    await server.init()
    server.set_server_name("Onboard")
    server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    server.set_identity_tokens([ua.AnonymousIdentityToken])  # by default anyone called "admin" may write
    server.allow_remote_admin(False)
    return server


@asynccontextmanager
async def publishing(monitor: Monitor, address: Address, server: Server) -> AsyncIterator[int]:
    """Yields the port."""
    namespace = await server.register_namespace(NAMESPACE)
    parent = await server.nodes.objects.add_object(f"ns={namespace};s=Onboard", f"{namespace}:Onboard")
    for name, variant in _variants(monitor).items():
        await parent.add_variable(f"ns={namespace};s={name}", f"{namespace}:{name}", variant)
    await _publish(monitor, server, namespace)
    server.set_endpoint(f"opc.tcp://{address}")
    try:
        await server.start()
    except OSError as error:
        raise InputError(f"--publish-opcua: cannot listen on {address}: {error.strerror}") from None
    following = asyncio.create_task(_follow(monitor, server, namespace))
    try:
        assert server.bserver
        yield server.bserver.port
    finally:
        following.cancel()
        await server.stop()
