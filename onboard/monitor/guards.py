"""What every request passes before its route, and how a refusal is worded."""

import logging

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware
from pydantic import ValidationError
from yarl import URL

from onboard.api.client import AccessError, SignInError
from onboard.api.messages import ROOT, Problem
from onboard.api.wording import complaint
from onboard.errors import InputError
from onboard.logbook.writer import DiskError
from onboard.monitor.access import Access, Caller
from onboard.monitor.calculator import CalculationError
from onboard.monitor.rates import Allowance, TooOftenError
from onboard.monitor.settings import is_loopback
from onboard.watch.commands import ConflictError

log = logging.getLogger(__name__)

LARGEST_REQUEST = 2_000_000
CALLER = web.RequestKey("caller", Caller)

# Neither can be sent by a web page without the browser first asking for leave, which is never given.
_CONTENT_TYPES = ("application/json", "application/octet-stream")
_STATUS_OF = ((SignInError, 401), (AccessError, 403), (ConflictError, 409), (InputError, 400))


def _problem(status: int, error: str, headers: dict[str, str] | None = None) -> web.Response:
    return web.json_response(text=Problem(error=error).model_dump_json(), status=status, headers=headers)


@web.middleware
async def refusals(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except ValidationError as error:
        return _problem(400, complaint(error))
    except InputError as error:
        return _problem(next(status for kind, status in _STATUS_OF if isinstance(error, kind)), str(error))
    except TooOftenError as error:
        return _problem(429, str(error), {"Retry-After": str(error.retry_after)})
    except DiskError as error:
        return _problem(503, f"nothing was changed, since the logbook cannot be written: {error}")
    except CalculationError as error:
        return _problem(503, str(error))
    except web.HTTPRequestEntityTooLarge:
        return _problem(413, f"a request may hold at most {LARGEST_REQUEST / 1e6:g} MB")
    except web.HTTPException as error:
        return _problem(error.status, f"{request.method} {request.rel_url.raw_path}: {error.reason.lower()}")
    except ConnectionError:
        return _problem(400, "the request was cut short")
    except Exception:
        log.exception("%s %s has failed", request.method, request.rel_url.raw_path)
        return _problem(500, "the monitor met a fault of its own; its output has the details")


def admission(access: Access) -> Middleware:
    requests = Allowance(burst=200, per_second=50)

    @web.middleware
    async def admit(request: web.Request, handler: Handler) -> web.StreamResponse:
        _refuse_web_pages(request)  # before the rate, which a page could otherwise use up for the stations
        address = request.remote or ""
        if not requests.take(address):
            raise TooOftenError("too many requests", retry_after=1)
        if (
            request.method == "POST"
            and request.headers.get("Content-Type", "").split(";")[0] not in _CONTENT_TYPES
        ):
            return _problem(415, "send Content-Type: application/json")
        caller = request[CALLER] = await access.identify(address, request.headers.get("Authorization", ""))
        if not access.may_read(caller) and request.path != f"{ROOT}/session":
            raise SignInError("this monitor needs an account: sign in")
        return await handler(request)

    return admit


def _refuse_web_pages(request: web.Request) -> None:
    # "none" is an address typed by hand. The host is checked against a page's own name that points here.
    if "Origin" in request.headers or request.headers.get("Sec-Fetch-Site", "none") != "none":
        raise AccessError("the monitor takes no requests from web pages")
    try:
        host = URL(f"http://{request.host}").host
    except ValueError:
        host = None
    if not request.secure and not is_loopback(host):
        raise AccessError("without TLS the monitor answers only to localhost")
