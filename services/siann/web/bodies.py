"""Request bodies: their size limit, and JSON objects with checked fields."""

import json
from collections.abc import Collection
from typing import Any, TypeVar

from aiohttp import web

from siann.web.failures import Refusal

BODY_BYTES = 4 * 2**20

Value = TypeVar("Value", str, int, float, bool, list[Any], dict[str, Any])

_NOUNS = {
    str: "a string",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


def invalid(param: str | None, message: str, code: str = "invalid_value") -> Refusal:
    return Refusal(400, code, message, param=param)


class Fields:
    """A JSON object that may hold only the `known` names. A null is the same as no value."""

    def __init__(self, values: object, known: Collection[str]) -> None:
        if not isinstance(values, dict):
            raise invalid(None, f"Expected a JSON object with the fields {', '.join(known)}.")
        self.values: dict[str, Any] = {name: value for name, value in values.items() if value is not None}
        for name in self.values:
            if name not in known:
                message = f"Unknown parameter {name[:60]!r}. Choose from {', '.join(known)}."
                raise invalid(name[:60], message, "unknown_parameter")

    def get(self, name: str, kind: type[Value], default: Value | None = None) -> Value:
        """The field's value. Without a default it is required."""
        value = self.values.get(name, default)
        if value is None:
            raise invalid(name, f"The parameter {name!r} is required.", "missing_required_parameter")
        if kind is float and type(value) is int and abs(value) < 2**53:
            value = float(value)
        if type(value) is not kind:
            raise invalid(name, f"The parameter {name!r} must be {_NOUNS[kind]}.", "invalid_type")
        if isinstance(value, str) and not _is_unicode(value):
            raise invalid(name, f"The parameter {name!r} holds half of a surrogate pair. Send valid Unicode.")
        return value

    def choice(self, name: str, choices: Collection[str]) -> str:
        """One of `choices`; the first is the default."""
        value = self.get(name, str, next(iter(choices)))
        if value not in choices:
            raise invalid(name, f"Unknown {name} {value[:60]!r}. Choose from {', '.join(choices)}.")
        return value

    def number(self, name: str, default: float, lowest: float, highest: float) -> float:
        value = self.get(name, float, default)
        if not lowest <= value <= highest:
            raise invalid(name, f"The {name} must be from {lowest:g} to {highest:g}, not {value:g}.")
        return value


async def read_fields(request: web.Request, known: Collection[str]) -> Fields:
    body = await request.read()
    try:
        values = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise invalid(None, f"The body is not JSON in UTF-8: {error}.", "invalid_json") from None
    return Fields(values, known)


def _is_unicode(text: str) -> bool:
    try:
        text.encode()
    except UnicodeEncodeError:
        return False
    return True
