"""The word-based unigram (WU) and long-distance bigram (WLDB) models, which differ only in what they count."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from siann.lattice.frame import Frame, Ints, Keys, Mask
from siann.lattice.rows import word_id
from siann.scoring.scorer import Opinion
from siann.scoring.table import Hits, Table, look_up, look_up_cells, mix, rows_by_id, sum_by
from siann.snapshots.snapshot import Snapshot
from siann.storage.container import Arrays

Window = tuple[int, int]
"""Words to the left and to the right."""

WINDOWS: Mapping[str, Window] = {"wu": (12, 6), "wldb": (11, 5)}


class Events(NamedTuple):
    """What stands around each target: single words for WU, pairs of words for WLDB."""

    words: Ints
    """Each target's neighbours."""
    hashes: Keys
    """Of each of those, with the target and the side."""
    inside: Mask
    """Which of them are in the target's window."""
    members: Ints
    """Of each column of events: which one or two neighbours it is about."""
    side: Ints
    """Of each column: 0 for the left, 1 for the right."""

    @property
    def present(self) -> Mask:
        present: Mask = self.inside.take(self.members[-1], axis=1)
        return present

    def features(self, cells: Ints) -> Keys:
        """Of some events, by their places in the flattened matrix of targets and columns."""
        target = cells // len(self.side)
        column, row = cells - target * len(self.side), target * self.hashes.shape[1]
        # Adding the hashes makes a pair the same whichever of its words is nearer.
        return mix(sum(self.hashes.take(row + member.take(column)) for member in self.members))


@cache
def _columns(paired: bool, left: int, right: int) -> tuple[Ints, Ints]:
    """The side of each neighbour, and `Events.members`."""
    sides = np.repeat([0, 1], [left, right])
    if not paired:
        return sides, np.arange(left + right)[None, :]
    return sides, np.hstack([np.array(np.triu_indices(left)), left + np.array(np.triu_indices(right))])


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
        left, right = self.windows.max(0).tolist()
        words = np.concatenate([frame.neighbours(-1, left)[0], frame.neighbours(1, right)[0]], axis=1)
        sides, members = _columns(self.name == "wldb", left, right)
        inside = words >= 0
        if len(self.ids):
            window = self.windows[rows_by_id(self.ids, frame.ids)]
            inside &= np.arange(left + right) - left * sides < window[:, sides]
        hashes = mix(frame.ids[:, None], sides, frame.of_words("id", words))
        return Events(words, hashes, inside, members, sides[members[0]])

    def observe(self, frame: Frame, gold: Ints) -> tuple[Keys, Keys]:
        """What to count when each target has the option in `gold`: the keys of C, and of T, once for each event."""
        events = self.events(frame)
        cells = np.flatnonzero(events.present)
        target, column = np.divmod(cells, len(events.side))
        sense = frame.candidates["sense"][frame.options[gold]][target]
        totals = mix(frame.ids[:, None], np.arange(2))[target, events.side[column]]
        return events.features(cells) | sense, totals | sense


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
        def find(wanted: Mask) -> Hits:
            cells = wanted.ravel().nonzero()[0]
            return look_up_cells(self.counts, frame, events.features(cells), cells, wanted.shape[1])

        if len(events.members) == 1:
            return find(events.inside)
        # WLDB pairs each word with itself too. A word with no such count is taken to be in no pair.
        near, far = events.members
        wanted = np.zeros((len(events.words), len(near)), bool)
        wanted[:, near == far] = events.inside
        singles = find(wanted)
        seen = np.zeros(events.words.shape[::-1], bool)
        seen[near.take(singles.column), frame.owner.take(singles.option)] = True
        return singles.plus(find((seen[near] & seen[far] & (near != far)[:, None]).T))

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
        target = frame.owner.take(option)
        rate = count / np.maximum(total.take(2 * option + events.side.take(column)), 1)
        event = target * len(events.side) + column
        scale = events.inside.sum(1) ** len(events.members)
        share = rate / np.bincount(event, rate).take(event) / scale.take(target)

        def describe(target: int, column: int) -> str:
            words = [frame.text(word) for word in events.words[target, np.unique(events.members[:, column])]]
            return f"{' & '.join(words)} to the {('left', 'right')[events.side[column]]}".replace("\n", "↵")

        return Opinion(sum_by(option, share, options), Hits(option, column, share), describe)


def load_wu(snapshot: Snapshot) -> Cooccurrence:
    return Cooccurrence.load(snapshot, "wu")


def load_wldb(snapshot: Snapshot) -> Cooccurrence:
    return Cooccurrence.load(snapshot, "wldb")
