"""Lessons cut into one piece for each word, and put together again."""

from siann.labels.ledger import id_of
from siann.v1.lesson_pb2 import Case, Lesson


def digest_of(lesson: Lesson) -> int:
    return int.from_bytes(lesson.digest)


def order_of(lesson: Lesson) -> tuple[int, int, int]:
    return lesson.stamp.time, lesson.stamp.partition, lesson.stamp.offset


def cut(lesson: Lesson) -> list[Lesson]:
    """A lesson with no case is one piece too."""
    by_word: dict[str, list[Case]] = {}
    for case in lesson.cases:
        by_word.setdefault(case.scored_as, []).append(case)
    shared = {
        "digest": lesson.digest,
        "stamp": lesson.stamp,
        "language": lesson.language,
        "fault": lesson.fault,
    }
    groups = list(by_word.values()) or [[]]
    return [Lesson(**shared, cases=cases, piece=at, pieces=len(groups)) for at, cases in enumerate(groups)]  # type: ignore[arg-type]


class Lessons:
    """Every label's lesson. Pieces may come in any order and any number of times, with the same result."""

    def __init__(self) -> None:
        self.whole: dict[int, Lesson] = {}
        """By digest. A corrected label stays, as an earlier version of the model may be restored."""
        self.newest: dict[int, Lesson] = {}
        """By the hash of the id."""
        self._partial: dict[int, dict[int, Lesson]] = {}

    def add(self, piece: Lesson) -> int | None:
        """The hash of an id whose newest lesson has changed."""
        digest = digest_of(piece)
        if digest in self.whole:
            lesson = self.whole[digest]
            if order_of(piece) <= order_of(lesson):
                return None
            lesson.stamp.CopyFrom(piece.stamp)
        else:
            pieces = self._partial.setdefault(digest, {})
            pieces[piece.piece] = max(piece, pieces.get(piece.piece, piece), key=order_of)
            if len(pieces) < piece.pieces:
                return None
            del self._partial[digest]
            lesson = self.whole[digest] = max(pieces.values(), key=order_of)
            lesson.cases.extend(case for each in pieces.values() if each is not lesson for case in each.cases)
        id = id_of(digest)
        self.newest[id] = max(lesson, self.newest.get(id, lesson), key=order_of)
        return id if self.newest[id] is lesson else None
