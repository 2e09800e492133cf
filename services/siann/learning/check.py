"""The held set, on which every candidate snapshot is tried before it is published."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from siann.errors import InputError
from siann.hosts import process
from siann.labels.files import read_labels
from siann.labels.rules import spoken_words, standing
from siann.languages.taught import syllables_of
from siann.pipeline import CITATION_STAGES
from siann.snapshots.shelf import FixedShelf
from siann.snapshots.snapshot import Snapshot
from siann.v1.label_pb2 import Label
from siann.v1.token_pb2 import Token
from siann.v1.utterance_pb2 import Options, Utterance

DEFAULT_HELD_SET = Path(__file__).with_name("held.tsv")


class Trial(NamedTuple):
    """How one snapshot read the held set."""

    error_rate: float
    """Wrong, missing and extra syllables, in percent of the right ones."""
    errors: Sequence[int]
    tokens: Sequence[Sequence[Token]]

    def spoiled(self, before: "Trial") -> set[str]:
        """The words that are read differently, in the sentences that got worse."""
        words = set()
        for now, then, new, old in zip(self.errors, before.errors, self.tokens, before.tokens, strict=True):
            if now > then:
                same = {(token.start, token.end, token.reading) for token in old}
                for token in new:
                    if (token.start, token.end, token.reading) not in same:
                        words |= {token.word, token.text}
        return words


def read_held_set(path: Path) -> list[Label]:
    if labels := standing(read_labels(path)):
        return labels
    raise InputError(f"The held set {path} has no label. Give it sentence pairs or single labels.")


def try_out(snapshot: Snapshot, held: Sequence[Label]) -> Trial:
    """`held` is in the snapshot's language. With none, the error rate is zero."""
    results = [Utterance(text=label.text, options=Options(language=label.language)) for label in held]
    process.run(results, FixedShelf([snapshot]), stages=CITATION_STAGES)
    errors, total = [], 0
    for label, result in zip(held, results, strict=True):
        wanted = syllables_of(" ".join(spoken_words(label)) if label.translation else label.reading)
        tokens = [
            t for t in result.tokens if label.translation or (t.start < label.end and t.end > label.start)
        ]
        got = syllables_of(" ".join(token.reading for token in tokens))
        # A word that the model takes as part of a longer one is not blamed for that word's other syllables.
        beyond = (
            0
            if label.translation
            else max(tokens[-1].end - label.end, 0) + max(label.start - tokens[0].start, 0)
        )
        errors.append(max(_distance(wanted, got) - beyond, 0))
        total += max(len(wanted), 1)
    return Trial(100 * sum(errors) / max(total, 1), errors, [result.tokens for result in results])


def _distance(first: Sequence[str], second: Sequence[str]) -> int:
    row = list(range(len(second) + 1))
    for at, one in enumerate(first, 1):
        above, row = row, [at]
        for column, other in enumerate(second):
            row.append(min(above[column] + (one != other), above[column + 1] + 1, row[column] + 1))
    return row[-1]
