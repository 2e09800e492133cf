"""Mandarin readings beside g2pM, in characters for each second of CPU, on one thread.

    python -m tests.benchmarks.mandarin [CORPORA]

Both warm up on training sentences. Each round then reads its own share of dev/cpp, so no line is read twice.
A cold round is a new process that reads one line, and is then timed on the rest; g2pM, on a fifth of them.
"""

import os
import statistics
import sys
from functools import partial
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from g2pM import G2pM

import siann
from siann.training.cmn.sources import read_sentences
from tests.benchmarks.figures import in_new_processes, speed, spread

ROUNDS = 5


def read_with_siann(lines):
    """The whole text in one call, as numbered pinyin. Like g2pM's, it is without sandhi."""
    return siann.read("\n".join(lines), lang="cmn").spell("numbered")


def lines_of(corpora, split):
    return [sentence.text for sentence in read_sentences(Path(corpora, "mandarin", split, "cpp.tsv"))]


def load_peer():
    peer = G2pM()
    return lambda lines: [peer(line, char_split=True) for line in lines]


def cold_speeds(corpora):
    (first, *lines), read_with_peer = lines_of(corpora, "dev"), load_peer()
    read_with_siann([first])
    read_with_peer([first])
    return speed(read_with_siann, lines), speed(read_with_peer, lines[::ROUNDS])


def report(name, rounds):
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    ratio = spread([own / other for own, other in rounds], digits=1)
    print(f"  {name}: siann {ours:,.0f} and g2pM {theirs:,.0f} characters a second, {ratio}")


def main(corpora="../shared/corpora"):
    train, dev, read_with_peer = lines_of(corpora, "train"), lines_of(corpora, "dev"), load_peer()
    for index in range(ROUNDS):
        read_with_siann(train[index::ROUNDS])
    read_with_peer(train[:100])
    print("Mandarin readings (target: 10× or more)")
    shares = [dev[index::ROUNDS] for index in range(ROUNDS)]
    report("warm", [(speed(read_with_siann, lines), speed(read_with_peer, lines)) for lines in shares])
    report("cold", in_new_processes(partial(cold_speeds, corpora), ROUNDS))


if __name__ == "__main__":
    main(*sys.argv[1:])
