"""Every method trained afresh on the same cases, so that they can be compared."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache

from siann.classifiers.bayesian_hybrid import BayesianHybrid
from siann.classifiers.classifier import Case, Classifier
from siann.classifiers.decision_list import DecisionList
from siann.classifiers.layered import Layered
from siann.classifiers.majority import Majority
from siann.classifiers.pos_trigram import PosTrigram
from siann.classifiers.winnow import Winnow
from siann.evaluation.occurrences import Answer, Occurrence, by_word, deal_folds
from siann.evaluation.serving import Target, Text, ask
from siann.lattice.entry import Choice, Entry
from siann.snapshots.snapshot import Snapshot
from siann.training.model import Progress, Settings, fit_model
from siann.training.passages import FOLDS, UNKNOWN, Passage
from siann.v1.token_pb2 import TOKEN_KIND_PUNCTUATION, TOKEN_KIND_WORD

CLASSIFIERS: Mapping[str, Callable[[Sequence[Case]], Classifier]] = {
    "majority": Majority,
    "layered": Layered,
    "decision-list": DecisionList,
    "pos-trigram": PosTrigram,
    "bayesian-hybrid": BayesianHybrid,
    "winnow": Winnow,
}
_SERVED = {
    "wu": "wu",
    "wldb": "wldb",
    "combined": "confidence",
    "log-linear": "collocation",
    "arbiter": "learned",
}
"""The methods that the product's own trainer and stages provide, and their names there."""
METHODS = (*CLASSIFIERS, *_SERVED)

UNSEEN = Answer("(word not in training)")
_SMOOTHING = 0.5
_UNPRUNED = Settings(budgets={"wu": 10**9, "wldb": 10**9})
_CLAUSE_MARKS = frozenset("，。、；：！？…—「」（）,.;:!?\n")


def cross_validate(occurrences: Sequence[Occurrence], progress: Progress) -> None:
    """Give each occurrence the answers of methods that were trained on the other folds."""
    folds = list(zip(deal_folds(occurrences), occurrences, strict=True))
    for held in range(FOLDS):
        progress(f"methods: fold {held + 1} of {FOLDS}")
        compare(
            [each for fold, each in folds if fold != held], [each for fold, each in folds if fold == held]
        )


def compare(training: Sequence[Occurrence], test: Sequence[Occurrence]) -> None:
    """Give each of `test` the answer of every method."""
    for occurrence in test:
        occurrence.answers |= dict.fromkeys(METHODS, UNSEEN)
    run_classifiers(training, test)
    _run_served(training, test)


def run_classifiers(training: Sequence[Occurrence], test: Sequence[Occurrence]) -> None:
    taught = by_word(training)
    for word, asked in by_word(test).items():
        cases = [occurrence.case for occurrence in taught.get(word, ())]
        for name, train in CLASSIFIERS.items():
            classifier = train(cases) if cases else None
            for each in asked:
                each.answers[name] = Answer(classifier.choose(each.case)) if classifier else UNSEEN


def _choices(readings: Counter[str], counted: Counter[str]) -> tuple[Choice, ...]:
    """All of `readings`, the likeliest first, with the priors that `counted` gives them."""
    total = counted.total() + _SMOOTHING * len(readings)
    ranked = sorted(readings, key=lambda reading: (-counted[reading], reading))
    return tuple(Choice(each, prior=(counted[each] + _SMOOTHING) / total, sense=each) for each in ranked)


@lru_cache(maxsize=100_000)
def _context(word: str, tag: str) -> Entry:
    return Entry(word, 1, kind=TOKEN_KIND_PUNCTUATION if word in _CLAUSE_MARKS else TOKEN_KIND_WORD, tag=tag)


def _text(case: Case, entry: Entry) -> Text:
    entries = list(map(_context, case.words, case.tags))
    entries[case.position] = entry
    target = Target(case.position, entry.word, [choice.reading for choice in entry.choices], case.reading, "")
    return Text(entries, [target], "")


def _run_served(training: Sequence[Occurrence], test: Sequence[Occurrence]) -> None:
    folds = deal_folds(training)
    counts: dict[tuple[str, int | None], Counter[str]] = defaultdict(Counter)
    for fold, each in zip(folds, training, strict=True):
        counts[each.word, fold][each.case.reading] += 1
        counts[each.word, None][each.case.reading] += 1

    @cache
    def entry(word: str, fold: int | None) -> Entry:
        """A training case's priors come from the other folds, or the models would learn to trust them too far."""
        readings = counts[word, None]
        return Entry(word, 1, _choices(readings, readings if fold is None else readings - counts[word, fold]))

    for each in test:
        if len(readings := counts[each.word, None]) == 1:
            each.answers |= dict.fromkeys(_SERVED, Answer(next(iter(readings))))
    if not (asked := [each for each in test if len(counts[each.word, None]) > 1]):
        return
    passages = []
    for fold, each in zip(folds, training, strict=True):
        entries, (target,), _ = _text(each.case, entry(each.word, fold))
        gold = [UNKNOWN] * len(entries)
        gold[target.entry] = target.candidates.index(target.reading)
        passages.append(Passage.of(entries, gold, fold=fold))
    snapshot = Snapshot("", {"language": ""}, fit_model(passages, settings=_UNPRUNED).arrays)
    texts = [_text(each.case, entry(each.word, None)) for each in asked]
    for each, answers in zip(asked, ask(texts, snapshot), strict=True):
        each.answers |= {name: answers[voice] for name, voice in _SERVED.items()}
