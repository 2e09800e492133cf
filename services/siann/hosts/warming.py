"""Loads what a stage needs before its service is ready, so that the first request does not wait for it."""

import structlog

from siann.audio.options import settle_audio
from siann.errors import ModelError
from siann.lattice.entry import Choice, Entry
from siann.lattice.rows import pack
from siann.options import settle
from siann.pipeline import CITATION_STAGES, STAGES, run_stage
from siann.snapshots.shelf import Shelf
from siann.v1.token_pb2 import TOKEN_KIND_WORD
from siann.v1.utterance_pb2 import Utterance

_WORD = Entry("我們", 2, (Choice("guan2", prior=0.5), Choice("lan2", prior=0.5)), tag="r")


def warm(stage: str, shelf: Shelf) -> None:
    """The input is made here, because running the earlier stages would load their models too."""
    sample = Utterance(text=_WORD.word)
    settle(sample.options)
    if stage == STAGES[0]:
        sample.text = "我們3點在臺北說hello，好嗎？"
    elif stage in CITATION_STAGES:
        pack(sample.lattice, [_WORD], edges=[0, _WORD.size])
    else:
        reading = _WORD.choices[0].reading
        sample.tokens.add(text=_WORD.word, end=_WORD.size, kind=TOKEN_KIND_WORD, reading=reading)
        settle_audio(sample.audio_options)
    if stage != STAGES[-1]:
        run_stage(stage, [sample], shelf)
        return
    run_stage("prosody", [sample], shelf)
    try:
        run_stage(stage, [sample], shelf)
    except ModelError as error:  # Other voices, and readings on their way through, can still be served.
        structlog.get_logger().error("cannot load the default voice", reason=str(error))
