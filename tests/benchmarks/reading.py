"""Taiwanese readings beside pypinyin and taibun, in characters for each second of CPU, on one thread.

    python -m tests.benchmarks.reading

All three warm up on training lines. Each round then reads its own share of dev/news, so the first row reads no
line twice. The later rows of siann find those lines' words already unpacked. A cold round is a new process
that reads one line, and is then timed on all the rest.
"""

import os
import statistics
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from pypinyin import Style, lazy_pinyin
from taibun import Converter

import siann
from siann.training.nan.sources import read_rows
from tests.benchmarks.figures import in_new_processes, speed, spread

CORPORA = Path(__file__).resolve().parents[3] / "shared/corpora/taiwanese"
ROUNDS = 5


def lines_of(name):
    return [row.mandarin.replace(" ", "") for row in read_rows(CORPORA / name)]


def read_with_siann(lines, **spelling):
    return siann.read("\n".join(lines)).spell("numbered", **spelling)


def read_with_pypinyin(lines):
    return [lazy_pinyin(line, Style.TONE3) for line in lines]


def cold_speeds():
    first, *lines = lines_of("dev/news.tsv")
    readers = (read_with_siann, read_with_pypinyin)
    for read in readers:
        read([first])
    return [speed(read, lines) for read in readers]


def report(name, own, peers):
    ratios = [ours / theirs for ours, theirs in zip(own, peers, strict=True)]
    print(f"  {name}: {statistics.median(own):,.0f} characters a second, {spread(ratios)}")


def main():
    taibun = Converter(format="number")
    readers = {
        "siann": read_with_siann,
        "siann, with sandhi": lambda lines: read_with_siann(lines, tones="surface"),
        "pypinyin": read_with_pypinyin,
        "taibun": lambda lines: [taibun.get(line) for line in lines],
        "siann, a call for each line": lambda lines: [read_with_siann([line]) for line in lines],
    }
    warm, lines = lines_of("train/news.tsv"), lines_of("dev/news.tsv")
    share = -(-len(lines) // ROUNDS)
    speeds = {name: [] for name in readers}
    for start in range(0, len(warm), 5000):
        read_with_siann(warm[start : start + 5000])
    for peer in ("pypinyin", "taibun"):
        readers[peer](warm[:1000])
    for start in range(0, len(lines), share):
        for name, read in readers.items():
            speeds[name].append(speed(read, lines[start : start + share]))
    peers = list(map(max, speeds["pypinyin"], speeds["taibun"]))
    print("Taiwanese readings with all scorers (target: 1× the faster peer or more)")
    for name, own in speeds.items():
        report(name, own, peers)
    report("siann beside pypinyin, both cold", *zip(*in_new_processes(cold_speeds, ROUNDS), strict=True))


if __name__ == "__main__":
    main()
