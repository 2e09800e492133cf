"""The word-based unigram (WU) and long-distance bigram (WLDB) models, which differ only in what they count."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from siann.lattice.frame import Frame, Ints, Keys, Mask
from siann.lattice.rows import word_id
from siann.scoring.scorer import Opinion
from siann.scoring.table import Hits, Table, look_up, mix, rows_by_id, sum_by
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays

Window = tuple[int, int]
"""Words to the left and to the right."""

WINDOWS: Mapping[str, Window] = {"wu": (12, 6), "wldb": (11, 5)}
_SIDES = (-1, 1)


class Events(NamedTuple):
    """What stands around each target: single words for WU, pairs of words for WLDB."""

    features: Keys
    present: Mask
    side: Ints
    """Of each column: 0 for the left, 1 for the right."""
    words: Ints
    """Each target's neighbours."""
    members: Ints
    """Of each column: which one or two of those it is about."""
    size: Ints
    """The number of words in each target's window."""


@cache
def _members(paired: bool, left: int, right: int) -> Ints:
    if not paired:
        return np.arange(left + right)[None, :]
    return np.hstack([np.array(np.triu_indices(left)), left + np.array(np.triu_indices(right))])


@dataclass(frozen=True)
class Counter:
    """Finds the events of one model, for the trainer, the learner and the scorer alike."""

    name: str
    ids: Keys
    windows: Ints
    """The default, then the windows of the words in `ids`."""

    @classmethod
    def create(cls, name: str, windows: Mapping[str, Window]) -> "Counter":
        words = sorted(windows, key=word_id)
        ids = np.array([word_id(word) for word in words], np.uint64)
        return cls(name, ids, np.array([WINDOWS[name], *(windows[word] for word in words)], np.int64))

    def events(self, frame: Frame) -> Events:
        window = self.windows[rows_by_id(self.ids, frame.ids)]
        reach = self.windows.max(0).tolist()
        sides = [frame.neighbours(side, size) for side, size in zip(_SIDES, reach, strict=True)]
        words = np.hstack([words for words, _ in sides])
        inside = np.hstack(
            [there & (np.arange(reach[i]) < window[:, [i]]) for i, (_, there) in enumerate(sides)]
        )
        members = _members(self.name == "wldb", *reach)
        side = (np.arange(sum(reach)) >= reach[0]).astype(np.int64)
        hashes = mix(frame.ids[:, None], side, frame.words["id"][words])
        # Adding the hashes makes a pair the same whichever of its words is nearer.
        features = mix(sum(hashes[:, member] for member in members))
        return Events(features, inside[:, members[-1]], side[members[0]], words, members, inside.sum(1))

    def observe(self, frame: Frame, gold: Ints) -> tuple[Keys, Keys]:
        """What to count when each target has the option in `gold`: the keys of C, and of T, once for each event."""
        events = self.events(frame)
        sense = frame.candidates["sense"][frame.options[gold]][:, None]
        totals = mix(frame.ids[:, None], np.arange(2))[:, events.side]
        return (events.features | sense)[events.present], (totals | sense)[events.present]


@dataclass(frozen=True)
class Cooccurrence:
    """The score of reading p, over the events e on each side of the target:

        S(p) = Σ_side Σ_e  (C(p & e) / T(p)) / Σ_q (C(q & e) / T(q))

    C counts e on that side of the word when it is read p, and T(p) is the sum of those counts. Scores are
    normalised as for the confidence curves: by the window's n words for WU, and by n² for WLDB.
    """

    counter: Counter
    counts: Sequence[Table]
    totals: Sequence[Table]

    @classmethod
    def load(cls, snapshot: Snapshot, name: str) -> "Cooccurrence":
        arrays = snapshot.section(name)
        counter = Counter(name, arrays["ids"], arrays["windows"])
        parts = [arrays, *(layer.section(name) for layer in snapshot.layers)]
        return cls(counter, *([Table.load(part, table) for part in parts] for table in ("counts", "totals")))

    def arrays(self) -> Arrays:
        (counts,), (totals,), name = self.counts, self.totals, self.counter.name
        windows = {f"{name}/ids": self.counter.ids, f"{name}/windows": self.counter.windows}
        return {**windows, **counts.arrays(f"{name}/counts"), **totals.arrays(f"{name}/totals")}

    def _look_up(self, frame: Frame, events: Events) -> Hits:
        if len(events.members) == 1:
            return look_up(self.counts, frame, events.features, events.present)
        # WLDB pairs each word with itself too. A word with no such count is taken to be in no pair.
        near, far = events.members
        singles = look_up(self.counts, frame, events.features, events.present & (near == far))
        seen = np.zeros(events.words.shape, bool)
        seen[frame.owner[singles.option], near[singles.column]] = True
        pairs = look_up(self.counts, frame, events.features, seen[:, near] & seen[:, far] & (near != far))
        return singles.plus(pairs)

    def score(self, frame: Frame) -> Opinion:
        events, options = self.counter.events(frame), len(frame.options)
        sides = mix(frame.ids[:, None], np.arange(2))
        sums = look_up(self.totals, frame, sides, np.ones(sides.shape, bool))
        total = np.bincount(2 * sums.option + sums.column, sums.value, 2 * options)

        hits = self._look_up(frame, events)
        if len(self.counts) > 1:
            # A count that a layer takes away may collide with a key that has none.
            hits = hits.where(hits.value > 0)
        option, column, count = hits
        target = frame.owner[option]
        rate = count / np.maximum(total[2 * option + events.side[column]], 1)
        event = target * len(events.side) + column
        share = rate / np.bincount(event, rate)[event] / events.size[target] ** len(events.members)

        def describe(target: int, column: int) -> str:
            words = [frame.text(word) for word in events.words[target, np.unique(events.members[:, column])]]
            return f"{' & '.join(words)} to the {('left', 'right')[events.side[column]]}".replace("\n", "↵")

        return Opinion(sum_by(option, share, options), Hits(option, column, share), describe)


def load_wu(snapshot: Snapshot) -> Cooccurrence:
    return Cooccurrence.load(snapshot, "wu")


def load_wldb(snapshot: Snapshot) -> Cooccurrence:
    return Cooccurrence.load(snapshot, "wldb")
