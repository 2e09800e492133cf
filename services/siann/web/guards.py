"""Who may call: the bearer token, the host that a request names, and the page that it comes from."""

import hmac
import ipaddress
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

from siann.web.failures import Refusal

_SAFE_METHODS = ("GET", "HEAD")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def matches(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode(errors="replace"))


def guard(*, host: str, token: str, guarded: tuple[str, ...]) -> Middleware:
    """For a server bound to `host`. `token`, if any, is needed for paths that start with one of `guarded`."""

    @web.middleware
    async def check(request: web.Request, handler: Handler) -> web.StreamResponse:
        if request.path.startswith(guarded):
            if request.method not in _SAFE_METHODS:
                _check_origin(request)
            if token:
                _check_token(request, token)
            elif is_loopback(host):
                _check_host(request)
        return await handler(request)

    return check


def _check_token(request: web.Request, token: str) -> None:
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not matches(given.strip(), token):
        message = "The token is missing or wrong. Send it as `Authorization: Bearer TOKEN`."
        raise Refusal(401, "invalid_api_key", message)


def _check_host(request: web.Request) -> None:
    """A site can point its own name at 127.0.0.1, and its pages would then pass for ours."""
    if not is_loopback(_split(f"//{request.host}")[0]):
        message = "Without a token this server answers only to localhost. Set --token to use another name."
        raise Refusal(403, "host_not_allowed", message)


def _check_origin(request: web.Request) -> None:
    """Browsers say where a request comes from. Other clients send neither header."""
    if site := request.headers.get("Sec-Fetch-Site"):
        foreign = site not in ("same-origin", "none")
    else:
        origin = request.headers.get("Origin")
        foreign = origin is not None and _split(origin) != _split(f"//{request.host}")
    if foreign:
        raise Refusal(403, "cross_origin", "Requests from another site's pages are refused.")


def _split(address: str) -> tuple[str, int | None]:
    try:
        parts = urlsplit(address)
        return parts.hostname or "", parts.port
    except ValueError:
        return "", None
