"""What each label adds to the model. It depends on the label and the trained snapshot alone."""

from collections.abc import Callable, Sequence

import numpy as np
import structlog

from siann.errors import InputError
from siann.labels.ledger import id_of, own_ledger
from siann.labels.marking import Marked, mark
from siann.labels.rules import digest
from siann.lattice.frame import Frame, Mask, starts_of
from siann.lattice.rows import WORD
from siann.scoring.arbitration import VOICES, Ballot, load_arbiter
from siann.scoring.collocation import load_collocation
from siann.scoring.cooccurrence import load_wldb, load_wu
from siann.scoring.positions import TEMPLATES, positions_of
from siann.scoring.table import rows_by_id
from siann.snapshots.snapshot import Snapshot
from siann.training.counting import observe
from siann.training.labels import to_passage
from siann.training.passages import Cases
from siann.v1.label_pb2 import Label
from siann.v1.lesson_pb2 import Case, Lesson

SENSES = 4
"""A case keeps its right sense and this many in all."""

_COUNTERS = {"wu": load_wu, "wldb": load_wldb}
COUNT_TABLES = tuple(f"{name}/{table}" for name in _COUNTERS for table in ("counts", "totals"))


def extract(labels: Sequence[Label], base_of: Callable[[str], Snapshot]) -> list[Lesson]:
    """A lesson for each tidy label, with no stamp yet. One that cannot be learned from has a `fault`."""
    lessons = [Lesson(digest=digest(label).to_bytes(16), language=label.language) for label in labels]
    for language in {label.language for label in labels if not label.retract}:
        base, marks, fresh = base_of(language), {}, []
        trained = base.view(own_ledger)
        for index, label in enumerate(labels):
            if label.language == language and (marked := _mark(label, base, lessons[index])):
                marks[index], own = marked, int.from_bytes(lessons[index].digest)
                if not (posting := trained.get(id_of(own))) or posting.digest != own:
                    fresh.append((label, marked))
        if fresh:
            _describe(fresh, base)
        for index, marked in marks.items():
            lessons[index].cases.extend(marked.cases)
    return lessons


def _mark(label: Label, base: Snapshot, lesson: Lesson) -> Marked | None:
    try:
        return mark(label, base)
    except InputError as error:
        lesson.fault = str(error)
    except Exception as error:  # One label must not stop all those behind it.
        structlog.get_logger().exception("cannot read a label", id=label.id)
        lesson.fault = (
            f"The label could not be read ({type(error).__name__}). The learner's log has the cause."
        )
    return None


def _describe(marks: Sequence[tuple[Label, Marked]], base: Snapshot) -> None:
    """Fill in what the scorers need of each case whose word has several candidates."""
    known = Cases.of([to_passage(label, marked) for label, marked in marks])
    frame = known.frame
    by_word = {
        start + index: case
        for start, (_, marked) in zip(frame.lattice_starts.tolist(), marks, strict=False)
        for index, case in zip(marked.gold, marked.cases, strict=True)
    }
    cases = [by_word[word] for word in frame.targets.tolist()]
    if not cases:
        return
    for name, load in _COUNTERS.items():
        counter = base.own_view(load).counter
        edges = starts_of(counter.events(frame).present.sum(1)).tolist()
        for table, keys in zip(("counts", "totals"), observe(counter, known), strict=True):
            for case, start, end in zip(cases, edges, edges[1:], strict=False):
                case.counts[f"{name}/{table}"] = keys[start:end].astype("<u8").tobytes()
    features, present = positions_of(frame).features()
    for case, row in zip(
        cases, (features * present * _telling(frame, present.shape)).astype("<u8"), strict=True
    ):
        case.features = row.tobytes()
    _predict(cases, frame, known.gold.tolist(), base)


def _telling(frame: Frame, shape: tuple[int, ...]) -> Mask:
    """At the edge of a clause, the word or character next door is shared by too many contexts to say much."""
    telling = np.ones(shape, bool)
    for side in (-1, 1):
        words, there = frame.neighbours(side, 1)
        beside = there[:, 0] & (frame.words["role"][words[:, 0]] == WORD)
        for column, template in enumerate(TEMPLATES):
            if template in ((f"word {side:+}",), (f"character {side:+}",)):
                telling[:, column] = beside
    return telling


def _predict(cases: Sequence[Case], frame: Frame, gold: Sequence[int], base: Snapshot) -> None:
    """Note what the trained model, which has not seen the labels, makes of each case."""
    scores = {name: base.own_view(load).score(frame).scores for name, load in _COUNTERS.items()}
    scores["collocation"] = base.own_view(load_collocation).score(frame).scores
    scores["prior"] = frame.candidates["prior"][frame.options].astype(np.float64)
    complete, votes = np.ones(len(cases), bool), frame.votes()[0][frame.options]
    arbiter = base.own_view(load_arbiter)
    verdict = arbiter.learned(Ballot(frame.ids, frame.option_starts, scores, complete, votes))
    trust = arbiter.trust[rows_by_id(arbiter.ids, frame.ids), 1, VOICES.index("collocation")].tolist()
    senses, chances = frame.candidates["sense"][frame.options].tolist(), verdict.probability.tolist()
    edges = frame.option_starts.tolist()
    for target, (case, right) in enumerate(zip(cases, gold, strict=True)):
        rivals = [each for each in range(edges[target], edges[target + 1]) if senses[each] != senses[right]]
        kept = [right, *sorted(rivals, key=lambda each: -chances[each])][:SENSES]
        case.trust = trust[target]
        case.senses.extend(senses[each] for each in kept)
        case.chances.extend(chances[each] for each in kept)
        case.confidence, case.right = float(verdict.confidence[target]), bool(verdict.option[target] == right)
