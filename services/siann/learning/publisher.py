"""Decides which labels go into the next snapshot of one language, checks it, and puts it in the store."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import structlog
from prometheus_client import Counter

from siann.errors import ModelError
from siann.labels.ledger import Posting, learned_ledger
from siann.learning.aside import INVALID, Reason, read_aside, set_aside
from siann.learning.drafts import Draft
from siann.learning.learned import Labels, Learned, Taken
from siann.learning.lessons import Lessons, digest_of
from siann.options import LANGUAGES
from siann.snapshots.history import BASE, PUBLISHED, REFUSED, History, Publication
from siann.snapshots.snapshot import Snapshot
from siann.snapshots.store import SnapshotStore
from siann.v1.label_pb2 import Label

PUBLICATIONS = Counter("siann_snapshots_published", "Snapshots that passed the check.", ["language"])
REFUSALS = Counter("siann_snapshots_refused", "Candidate snapshots that failed the check.", ["language"])
for _language in LANGUAGES:
    PUBLICATIONS.labels(_language), REFUSALS.labels(_language)

_ROUNDS = 4
"""After this many candidates in a row fail, the rest of the batch is refused too."""
_WORDS_NAMED = 8
_FLOOD_CASES, _FLOOD_SHARE = 10, 0.9


class Behind(ModelError):
    """The store holds labels whose lessons have not arrived."""


class Publisher:
    """The store has the last word. Of two publishers that race, one loses and starts again from the store."""

    def __init__(
        self, store: SnapshotStore, base: Snapshot, lessons: Lessons, *, held: Sequence[Label], margin: float
    ) -> None:
        self._store, self._base, self._lessons, self._margin = store, base, lessons, margin
        self._language = base.language
        self._bare = Draft(base, [each for each in held if each.language == base.language], Learned())
        self._head, self._version = self._bare, ""
        self._unseen: set[int] = set()
        self._log = structlog.get_logger().bind(language=base.language)

    def publish(self, ids: Iterable[int]) -> History | None:
        """Decide on the newest labels of these ids. Gives the new history, if there is one.

        Whatever cannot be finished, because of an error or a race, is taken up by the next call.
        """
        self._unseen.update(ids)
        old = self._store.history(self._language)
        if old.head != self._version or old.base != self._base.version:
            history, head = self._resume(old)
            self._unseen.update(self._lessons.newest)
        else:
            history, head = old, self._head
        history, head = self._decide(history, head)
        if history != old and not self._store.replace_history(self._language, old, history):
            return None
        self._head, self._version, self._unseen = head, history.head, set()
        for entry in history.entries:
            if not old.entries or entry.number > old.entries[-1].number:
                self._report(entry)
        return history if history != old else None

    def tidy(self) -> None:
        """Prune the store, and write again any file of the newest version that has been damaged there."""
        self._store.prune(self._language)
        for file in (self._base, *self._head.layers):
            if not self._store.intact(self._language, file.version):
                self._log.error("replacing a damaged file", version=file.version)
                self._store.save(file.meta, file.arrays)

    def _resume(self, history: History) -> tuple[History, Draft]:
        """Take up the store's head: at the start, after a rollback, or on a new trained snapshot."""
        try:
            stored = self._store.load(self._language, history.head) if history.head else self._base
        except ModelError as error:
            self._log.error("learning every label again", reason=str(error))
            stored, history = self._base, replace(history, base="")
        learned = Learned().updated(self._recall(learned_ledger(stored)))
        head = replace(self._bare, learned=learned)
        if history.base == self._base.version:
            return history, replace(head, layers=stored.layers)
        self._store.save(self._base.meta, self._base.arrays)
        previous, history = history.head, replace(history, base=self._base.version)
        history = self._advance(history, self._bare, Publication(BASE, previous=previous))
        if not learned.labels:
            return history, self._bare
        head = head.updated({}).saved(self._store)
        entry = Publication(PUBLISHED, previous=previous, note="Replayed onto a new trained snapshot.")
        return self._advance(
            history, head, replace(entry, previous_error_rate=self._bare.trial.error_rate)
        ), head

    def _recall(self, ledger: Mapping[int, Posting]) -> Labels:
        whole = self._lessons.whole
        if missing := sum(posting.live and posting.digest not in whole for posting in ledger.values()):
            raise Behind(
                f"{missing:,} labels of the served snapshot have not been read again yet. If they are lost, "
                "import them again, or roll back to the trained snapshot."
            )
        return {
            id: Taken(posting, whole[posting.digest].cases if posting.live else ())
            for id, posting in ledger.items()
            if not (posting.live and whole[posting.digest].fault)
        }

    def _changes(self, history: History, head: Draft) -> tuple[dict[int, Taken], dict[int, Reason]]:
        """The labels that differ from the head's and are not set aside, and those that are newly found invalid."""
        aside, changes, invalid = read_aside(self._store, self._language, history), {}, {}
        for id in self._unseen:
            lesson, known = self._lessons.newest[id], head.learned.labels.get(id)
            digest, sent, live = digest_of(lesson), lesson.stamp.time, lesson.language == self._language
            if (known and known.posting.digest == digest) or not (live or (known and known.posting.live)):
                continue
            why = aside.get(digest)
            if why and why.time >= sent / 1000 and (lesson.fault or why.state != INVALID):
                continue
            if not lesson.fault:
                changes[id] = Taken(Posting(digest, sent, live), lesson.cases if live else ())
            elif live:
                invalid[digest] = Reason(INVALID, max(time.time(), sent / 1000), lesson.fault)
        return changes, invalid

    def _decide(self, history: History, head: Draft) -> tuple[History, Draft]:
        """Leave out the labels of the words that a candidate spoils, until one passes. A retraction always does."""
        changes, aside = self._changes(history, head)
        rounds = 0
        while changes:
            draft, rounds = head.updated(changes), rounds + 1
            entry = Publication(PUBLISHED, previous=history.head, previous_error_rate=head.trial.error_rate)
            added = {id: taken for id, taken in changes.items() if taken.posting.live}
            if not added or self._passes(draft, head):
                head = draft.saved(self._store)
                history = self._advance(history, head, replace(entry, changes=len(changes)))
                break
            words = draft.trial.spoiled(head.trial) | _flooded(added) if rounds < _ROUNDS else set()
            blamed = {id: each for id, each in added.items() if _words(each) & words} or added
            note = self._explain(draft, head, blamed, words)
            for id, (posting, _) in blamed.items():
                aside[posting.digest] = Reason(REFUSED, max(time.time(), posting.time / 1000), note)
                del changes[id]
            rate = draft.trial.error_rate
            history = history.adding(
                replace(entry, action=REFUSED, refused=len(blamed), error_rate=rate, note=note)
            )
        return set_aside(self._store, self._language, history, aside), head

    def _passes(self, draft: Draft, head: Draft) -> bool:
        """The trained snapshot is a yardstick too, so that many small losses cannot add up."""
        now, best = head.trial.error_rate, min(head.trial.error_rate, self._bare.trial.error_rate)
        return draft.trial.error_rate <= max(now, best + self._margin)

    @staticmethod
    def _explain(draft: Draft, head: Draft, blamed: Labels, spoiled: set[str]) -> str:
        words = sorted({word for each in blamed.values() for word in _words(each)} & spoiled)
        named = ", ".join(words[:_WORDS_NAMED]) + "…" * (len(words) > _WORDS_NAMED) or "this batch"
        before, after = head.trial.error_rate, draft.trial.error_rate
        return f"The labels of {named} raise the held set's errors from {before:.1f}% to {after:.1f}%."

    @staticmethod
    def _advance(history: History, head: Draft, entry: Publication) -> History:
        version = head.files[-1]
        entry = replace(entry, version=version, files=head.files, labels=head.learned.live)
        if not head.held:
            entry = replace(
                entry, note=f"{entry.note} Not checked: the held set has nothing in this language.".strip()
            )
        history = replace(history if history.pinned else history.serving(version), head=version)
        return history.adding(replace(entry, error_rate=head.trial.error_rate))

    def _report(self, entry: Publication) -> None:
        if entry.action == REFUSED:
            REFUSALS.labels(self._language).inc()
            self._log.error("refused a snapshot", labels=entry.refused, reason=entry.note)
        else:
            PUBLICATIONS.labels(self._language).inc()
            self._log.info("published", version=entry.version, labels=entry.labels, changes=entry.changes)


def _words(taken: Taken) -> set[str]:
    return {word for case in taken.cases for word in (case.word, case.scored_as)}


def _flooded(labels: Labels) -> set[str]:
    """The words with many cases that nearly all contradict the trained model.

    In a batch that has failed they are suspect too, even if the held set happens to miss their harm.
    """
    against: dict[str, list[bool]] = {}
    for taken in labels.values():
        for case in taken.cases:
            if case.senses:
                against.setdefault(case.word, []).append(not case.right)
    return {word for word, own in against.items() if sum(own) >= max(_FLOOD_CASES, _FLOOD_SHARE * len(own))}
