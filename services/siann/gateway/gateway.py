"""The gateway's work, apart from any transport. gRPC, HTTP and Google's API all call this class."""

import asyncio
import math
import secrets
import time
from collections.abc import AsyncGenerator, AsyncIterable, Callable
from contextlib import aclosing
from functools import partial
from typing import TypeVar

import structlog

from siann.audio.encoder import encode
from siann.audio.options import settle_audio
from siann.audio.timeline import shift
from siann.errors import InputError
from siann.gateway import meter
from siann.gateway.admission import Admission
from siann.gateway.ahead import in_order
from siann.gateway.route import PART_SECONDS, Route
from siann.gateway.stages import Stages
from siann.options import settle
from siann.text import limits, parts
from siann.v1.gateway_pb2 import Voice
from siann.v1.utterance_pb2 import Utterance

SYNTHESIZE_LENGTH = 5_000
"""Characters in one call of `synthesize`, which holds all its audio in memory. A stream has no such limit."""
SYNTHESIZE_BYTES = 128 * 1024 * 1024
QUEUE_DEPTH = 64
MAX_STREAMS = 1000
SCORER_TIMEOUT = 2.0

_SHORT_TEXT = 4_000  # Splitting or joining this much takes a few milliseconds.
Result = TypeVar("Result")


class Gateway:
    """Raises `InputError`, `Overloaded`, `Unavailable`, `ModelError` or `TimeoutError`."""

    def __init__(
        self,
        stages: Stages,
        *,
        queue_depth: int = QUEUE_DEPTH,
        max_streams: int = MAX_STREAMS,
        scorer_timeout: float = SCORER_TIMEOUT,
    ) -> None:
        self._stages = stages
        self._route = Route(stages, scorer_timeout=scorer_timeout)
        self._admission = Admission(queue_depth=queue_depth, max_streams=max_streams)
        meter.export_zeros()

    async def analyze(self, request: Utterance, *, timeout: float | None = None) -> Utterance:
        """The tokens of a whole text."""
        with meter.metered("analyze") as degraded, self._admission.request():
            results = await self._whole(_accept(request, audio=False), _deadline(timeout))
            whole = await _aside(len(request.text), partial(parts.join, results))
            degraded.update(whole.degraded)
            return whole

    async def synthesize(self, request: Utterance, *, timeout: float | None = None) -> Utterance:
        """The tokens of a whole text, and its audio as one file."""
        with meter.metered("synthesize") as degraded, self._admission.request():
            if len(request.text) > SYNTHESIZE_LENGTH:
                raise InputError(
                    f"One file may speak at most {SYNTHESIZE_LENGTH:,} characters. Use a stream."
                )
            request = _accept(request, audio=True)
            results = await self._whole(request, _deadline(timeout))
            if not request.HasField("part"):
                parts.check_spoken(results)
            whole = await asyncio.to_thread(_as_one_file, results)
            degraded.update(whole.degraded)
            return whole

    async def stream(
        self, request: Utterance, more: AsyncIterable[str] | None = None, *, timeout: float | None = None
    ) -> AsyncGenerator[Utterance, None]:
        """Each clause of `request.text`, and then of `more`, with PCM audio on one clock."""
        with meter.metered("stream") as degraded, self._admission.stream():
            request, deadline = _accept(request, audio=True), _deadline(timeout)
            elapsed, begun = 0.0, False

            def start(part: Utterance) -> asyncio.Task[Utterance]:
                nonlocal begun
                self._admission.take_place()
                task = asyncio.create_task((self._route.run if begun else self._run_first)(part, deadline))
                task.add_done_callback(self._admission.leave_place)
                begun = True
                return task

            async with aclosing(in_order(_split(request, more), start)) as results:
                async for result in results:
                    degraded.update(result.degraded)
                    shift(result.audio, elapsed)
                    elapsed += result.audio.duration
                    for spent in ("lexicon", "directives"):
                        result.ClearField(spent)
                    result.part.before = result.part.after = ""
                    if result.text:
                        yield result

    async def voices(self, *, timeout: float | None = None) -> list[Voice]:
        return await self._stages.voices(deadline=min(_deadline(timeout), time.monotonic() + PART_SECONDS))

    async def _run_first(self, part: Utterance, deadline: float) -> Utterance:
        start = time.perf_counter()
        result = await self._route.run(part, deadline)
        meter.LATENCY.labels("stream").observe(time.perf_counter() - start)
        return result

    async def _whole(self, request: Utterance, deadline: float) -> list[Utterance]:
        first, *rest = await _aside(len(request.text) + len(request.lexicon), partial(parts.split, request))
        results = [await self._route.run(first, deadline)]
        size = len(results[0].audio.data)

        async def stamped() -> AsyncGenerator[Utterance, None]:
            for part in rest:
                part.snapshot_version = results[0].snapshot_version
                yield part

        if rest:
            later = in_order(stamped(), lambda part: asyncio.create_task(self._route.run(part, deadline)))
            async with aclosing(later):
                async for result in later:
                    results.append(result)
                    if (size := size + len(result.audio.data)) > SYNTHESIZE_BYTES:
                        raise InputError("The audio is too long for one file. Use a stream.")
        return results


def _accept(given: Utterance, *, audio: bool) -> Utterance:
    """A copy with only what a caller may set, and with the defaults filled in."""
    request = Utterance(
        id=given.id or structlog.contextvars.get_contextvars().get("request_id") or secrets.token_hex(8),
        text=given.text,
        options=given.options,
        lexicon=given.lexicon,
    )
    if given.HasField("part"):
        request.part.CopyFrom(given.part)
        request.directives.extend(given.directives)
    if len(request.id) > 200:
        raise InputError("The id is longer than 200 characters. Shorten it.")
    settle(request.options)
    if audio:
        request.audio_options.CopyFrom(given.audio_options)
        settle_audio(request.audio_options)
    return request


async def _split(request: Utterance, more: AsyncIterable[str] | None) -> AsyncGenerator[Utterance, None]:
    if more is None:
        for part in await _aside(len(request.text) + len(request.lexicon), partial(parts.split, request)):
            yield part
        return
    limits.check_request(request)
    splitter = await _aside(len(request.lexicon), partial(parts.Splitter, request))

    def clauses(text: str) -> list[Utterance]:
        limits.check_length(len(text))
        return splitter.feed(text) + splitter.flush()

    for part in await _aside(len(request.text), partial(clauses, request.text)):
        yield part
    async for text in more:
        for part in await _aside(len(text), partial(clauses, text)):
            yield part
    for part in await _aside(limits.TEXT_LENGTH * request.options.ssml, splitter.finish):
        if part.text:
            yield part


async def _aside(size: int, work: Callable[[], Result]) -> Result:
    """Do large work on a thread, so that other requests go on."""
    return work() if size <= _SHORT_TEXT else await asyncio.to_thread(work)


def _as_one_file(results: list[Utterance]) -> Utterance:
    whole = parts.join(results)
    whole.audio.CopyFrom(encode(whole.audio, whole.audio_options.encoding))
    return whole


def _deadline(timeout: float | None) -> float:
    return math.inf if timeout is None else time.monotonic() + timeout
