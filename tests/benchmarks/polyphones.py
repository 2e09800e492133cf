"""Accuracy of the shipped Mandarin model on the dev sets, and of HowNet on new words.

python -m tests.benchmarks.polyphones [CORPORA]
"""

import sys
from functools import partial
from pathlib import Path

from siann.evaluation.polyphones import score_new_words
from siann.hosts import process
from siann.languages.cmn.hownet.folder import read_hownet
from siann.languages.cmn.hownet.new_words import known_syllables
from siann.languages.cmn.lexicon import load_lexicon
from siann.languages.cmn.pinyin import syllables_of
from siann.snapshots.shelf import FixedShelf
from siann.training.cmn.sources import CORPORA, read_sentences
from siann.v1.utterance_pb2 import Options, Utterance

PAPER_3, PAPER_4 = "了长为还过", "行薄"


def verdicts(sentences, shelf=None):
    """Whether each marked character is read as labelled."""
    utterances = [Utterance(text=each.text, options=Options(language="cmn")) for each in sentences]
    process.run(utterances, shelf or FixedShelf())
    right = []
    for sentence, utterance in zip(sentences, utterances, strict=True):
        token = next(token for token in utterance.tokens if token.end > sentence.position)
        at = sentence.position - token.start
        right.append(list(syllables_of(token.reading)[at : at + 1]) == [sentence.reading])
    return right


def new_word_scores(corpora, *, in_hownet=True):
    folder = corpora / "mandarin" / "hownet"
    lines = (folder / "new-words.tsv").read_text(encoding="utf-8").splitlines()[1:]
    rows = [(word, int(index), reading) for word, index, reading in map(str.split, lines)]
    hownet, snapshot = read_hownet(folder), FixedShelf().get("cmn")
    scores = {each.character: each for each in score_new_words(rows, hownet, snapshot, in_hownet=in_hownet)}
    # The table has no word with 薄, so those are HowNet's own, as our dictionary reads them.
    known = partial(known_syllables, load_lexicon(snapshot))
    for character in set(PAPER_4) - scores.keys():
        words = [word for word in hownet.records if character in word and known(word)]
        rows = [(word, word.index(character), known(word)[word.index(character)]) for word in words]
        scores[character] = score_new_words(rows, hownet, snapshot, in_hownet=in_hownet)[0]._replace(
            character=character
        )
    return scores


def main(corpora="../shared/corpora"):
    for name in CORPORA:
        sentences = read_sentences(Path(corpora, "mandarin", "dev", f"{name}.tsv"))
        right = verdicts(sentences)
        print(f"dev/{name}: {sum(right) / len(right):.2%} of {len(right):,}")
        for character in PAPER_3:
            own = [
                ok for ok, each in zip(right, sentences, strict=True) if each.text[each.position] == character
            ]
            print(f"  {character}: {sum(own)} of {len(own)}")
    for in_hownet in (True, False):
        print("New words, hidden from the dictionary" + ("" if in_hownet else " and from HowNet"))
        scores = new_word_scores(Path(corpora), in_hownet=in_hownet)
        for score in (scores[name] for name in ("all", *PAPER_4)):
            print(
                f"  {score.character}: {score.cases:,} cases, coverage {score.coverage:.1%}, "
                f"right {score.accuracy:.1%}, with fall-back {score.with_fallback:.1%}, "
                f"commonest reading {score.commonest:.1%}"
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
