"""Standard Thai has no tone sandhi."""

from siann.v1.utterance_pb2 import Utterance


def apply_sandhi(utterance: Utterance) -> None:
    for token in utterance.tokens:
        token.surface = token.reading
