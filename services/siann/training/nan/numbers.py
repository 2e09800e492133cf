"""Cases of the number forms that context must settle: 3/4, 21:15, 2-3, 119 and 2000年."""

from collections.abc import Iterable, Iterator

from siann.languages.nan.numbers.examples import corpus_examples, examples
from siann.languages.segmentation import segment_text
from siann.lattice.entry import BLANK_LINE
from siann.snapshots.snapshot import Snapshot
from siann.training.passages import UNKNOWN, Passage, fold_of
from siann.v1.utterance_pb2 import Options

_OPTIONS = Options(language="nan", source="mandarin")


def number_passages(snapshot: Snapshot, lines: Iterable[tuple[str, str]] = ()) -> Iterator[Passage]:
    """The passages of every fold. `lines` are documents and Mandarin lines that spell their numbers out.

    The snapshot needs only the whole lexicon: no number's prior comes from it.
    """
    found = [each for document, line in lines for each in corpus_examples(line.replace(" ", ""), document)]
    for case in (*examples(), *found):
        entries, edges = segment_text(case.text, snapshot, _OPTIONS)
        gold = [UNKNOWN] * (len(entries) + 1)
        if case.start in edges:
            at = edges.index(case.start)
            senses = [choice.sense for choice in entries[at].choices]
            gold[at] = senses.index(case.sense) if case.sense in senses else UNKNOWN
        fold = fold_of(case.document)
        yield Passage.of([*entries, BLANK_LINE], gold, fold=fold, source="numbers")
