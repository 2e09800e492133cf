"""What the stage asks of any kind of voice."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from siann.audio.delivery import Delivery
from siann.v1.token_pb2 import Token


@dataclass(frozen=True)
class Speech:
    samples: NDArray[np.float64]
    sample_rate: int
    edges: NDArray[np.float64]
    """Seconds at which each syllable starts, and then at which the last one falls silent."""


class Speaker(Protocol):
    def speak(self, words: Sequence[Token], deliveries: Sequence[Delivery]) -> Speech:
        """Speak words that have no pause between them. Their plan already includes their `deliveries`."""
        ...
