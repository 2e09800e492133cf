"""Mandarin readings beside g2pM, in characters for each second of CPU, on one thread.

    python -m tests.benchmarks.mandarin [CORPORA]

Both warm up on training sentences. Each round then reads its own share of dev/cpp, so no line is read twice.
"""

import os
import statistics
import sys
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from g2pM import G2pM

import siann
from siann.training.cmn.sources import read_sentences
from tests.benchmarks.figures import speed, spread

ROUNDS = 5


def read_with_siann(lines):
    """The whole text in one call, as numbered pinyin. Like g2pM's, it is without sandhi."""
    return siann.read("\n".join(lines), lang="cmn").spell("numbered")


def main(corpora="../shared/corpora"):
    train, dev = (
        [sentence.text for sentence in read_sentences(Path(corpora, "mandarin", split, "cpp.tsv"))]
        for split in ("train", "dev")
    )
    peer = G2pM()

    def read_with_peer(lines):
        return [peer(line, char_split=True) for line in lines]

    for index in range(ROUNDS):
        read_with_siann(train[index::ROUNDS])
    read_with_peer(train[:100])
    rounds = [
        (speed(read_with_siann, dev[index::ROUNDS]), speed(read_with_peer, dev[index::ROUNDS]))
        for index in range(ROUNDS)
    ]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    ratios = [own / other for own, other in rounds]
    print(f"Mandarin readings: siann {ours:,.0f} and g2pM {theirs:,.0f} characters a second")
    print(f"ratio {spread(ratios, digits=1)}, target ≥ 10×")


if __name__ == "__main__":
    main(*sys.argv[1:])
