"""The way of one part through the stages: the scorers side by side, and the rest in turn."""

import asyncio
import time

import structlog

from siann.errors import InputError, ModelError, SiannError
from siann.gateway.stages import Stages
from siann.pipeline import SCORERS
from siann.v1.lattice_pb2 import Scores
from siann.v1.utterance_pb2 import Utterance

PART_SECONDS = 60.0
"""The most that one part may take, however late the caller's deadline is."""

_log = structlog.get_logger()


class Route:
    def __init__(self, stages: Stages, *, scorer_timeout: float) -> None:
        self._stages, self._scorer_timeout = stages, scorer_timeout

    async def run(self, part: Utterance, deadline: float) -> Utterance:
        deadline = min(deadline, time.monotonic() + PART_SECONDS)
        result = await self._step("segmenter", part, part, deadline)
        opinions = await asyncio.gather(*(self._score(scorer, result, deadline) for scorer in SCORERS))
        result.scores.extend(scores for scores in opinions if scores is not None)
        for stage in ("arbiter", "prosody", *["synthesizer"] * part.HasField("audio_options")):
            result = await self._step(stage, result, part, deadline)
        return result

    async def _step(self, stage: str, current: Utterance, original: Utterance, deadline: float) -> Utterance:
        try:
            return await self._stages.run(stage, current, deadline=deadline)
        except ModelError:
            # The replica lacks the stamped snapshot, as during an upgrade. Two models must not mix.
            return await self._stages.run(stage, original, deadline=deadline, from_start=True)

    async def _score(self, scorer: str, part: Utterance, deadline: float) -> Scores | None:
        """None if the scorer fails, or is so slow that the later stages would have no time left."""
        now = time.monotonic()
        deadline = now + min(self._scorer_timeout, (deadline - now) / 2)
        try:
            return (await self._stages.run(scorer, part, deadline=deadline)).scores[-1]
        except InputError:
            raise
        except (SiannError, TimeoutError) as error:
            _log.warning("deciding without a scorer", scorer=scorer, cause=str(error))
            return None
