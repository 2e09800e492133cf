"""The learner's steps, called one after another with no clock and no broker."""

from siann.learning.extraction import extract
from siann.learning.lessons import cut
from siann.learning.policy import Policy
from siann.learning.schedule import Schedule, bases_in
from siann.snapshots.store import SnapshotStore
from tests.learning.material import HELD, analyse, token_of


class School:
    def __init__(self, location, **policy):
        self.store, self.sent = SnapshotStore(location), []
        self.restart(**policy)

    def restart(self, *, replay=True, **policy):
        self.policy = Policy(**{"held": HELD} | policy)
        self.schedule = Schedule(self.store, self.policy, replaces=bases_in(self.store))
        if replay:
            self.schedule.add(self.pieces(self.sent))

    def pieces(self, sent):
        lessons = extract([label for _, _, label in sent], self.policy.base)
        for (time, offset, _), lesson in zip(sent, lessons, strict=True):
            lesson.stamp.time, lesson.stamp.offset = time, offset
        return [piece for lesson in lessons for piece in cut(lesson)]

    def learn(self, *labels, time=None):
        """Unless `time` says otherwise, the labels were sent long before anything was set aside."""
        new = [(time or at + 1, at, label) for at, label in enumerate(labels, len(self.sent))]
        self.sent += new
        self.schedule.add(self.pieces(new))
        self.schedule.publish()
        return self.history.entries[-1]

    @property
    def history(self):
        return self.store.history("nan")

    def served(self, language="nan"):
        return self.store.load(language, self.store.history(language).current)

    def read(self, text, word):
        return token_of(analyse(self.served(), text), word)
