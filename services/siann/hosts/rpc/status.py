"""siann's errors as gRPC status codes, and back."""

import grpc

from siann.errors import InputError, ModelError, SetupError
from siann.hosts.failures import Overloaded, Refused, Unavailable

_CODES: dict[type[Exception], grpc.StatusCode] = {
    InputError: grpc.StatusCode.INVALID_ARGUMENT,
    ModelError: grpc.StatusCode.FAILED_PRECONDITION,
    Overloaded: grpc.StatusCode.RESOURCE_EXHAUSTED,
    Unavailable: grpc.StatusCode.UNAVAILABLE,
    Refused: grpc.StatusCode.UNAUTHENTICATED,
    TimeoutError: grpc.StatusCode.DEADLINE_EXCEEDED,
    SetupError: grpc.StatusCode.INTERNAL,
}
_ERRORS = {code: kind for kind, code in _CODES.items()} | {
    grpc.StatusCode.PERMISSION_DENIED: Refused,
    # A server that is stopping cancels the calls that it had not begun.
    grpc.StatusCode.CANCELLED: Unavailable,
}


def code_of(error: BaseException) -> grpc.StatusCode | None:
    """None for an error that siann does not raise on purpose."""
    return next((code for kind, code in _CODES.items() if isinstance(error, kind)), None)


def error_of(failure: grpc.RpcError, peer: str) -> Exception:
    """What the server raised, or why `peer` could not be asked."""
    code, details = failure.code(), failure.details() or ""
    kind = _ERRORS.get(code, SetupError)
    if kind is TimeoutError:
        return TimeoutError(f"The deadline passed while waiting for {peer}.")
    if kind is Unavailable and not details.startswith("No answer from"):
        return Unavailable(f"No answer from {peer}: {details.rpartition('last error: ')[2].rstrip('.')}.")
    return kind(details or f"{code.name} from {peer}.")
