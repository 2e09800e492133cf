"""A cache whose memory is bounded. `lru_cache` bounds only the count, and one token may be thousands of digits."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_LONGEST = 64


def cache_short(count: int) -> Callable[[Function], Function]:
    """Keep the last `count` results whose first argument is short. The function takes no keywords."""

    def decorate(function: Function) -> Function:
        cached = lru_cache(count)(function)

        @wraps(function)
        def call(first: Any, *others: Hashable) -> Any:
            return (cached if len(first) <= _LONGEST else function)(first, *others)

        return cast(Function, call)

    return decorate
