"""Taiwanese readings beside pypinyin and taibun, in characters for each second of CPU, on one thread.

    python -m tests.benchmarks.reading

All three warm up on training lines. Each round then reads its own share of dev/news, so the first row reads no
line twice. The later rows of siann find those lines' words already unpacked.
"""

import os
import statistics
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from pypinyin import Style, lazy_pinyin
from taibun import Converter

import siann
from siann.training.nan.sources import read_rows
from tests.benchmarks.figures import speed, spread

CORPORA = Path(__file__).resolve().parents[3] / "shared/corpora/taiwanese"
ROUNDS = 5


def lines_of(name):
    return [row.mandarin.replace(" ", "") for row in read_rows(CORPORA / name)]


def main():
    taibun = Converter(format="number")
    readers = {
        "siann": lambda lines: siann.read("\n".join(lines)).spell("numbered"),
        "siann, with sandhi": lambda lines: siann.read("\n".join(lines)).spell("numbered", tones="surface"),
        "pypinyin": lambda lines: [lazy_pinyin(line, Style.TONE3) for line in lines],
        "taibun": lambda lines: [taibun.get(line) for line in lines],
        "siann, a call for each line": lambda lines: [siann.read(line).spell("numbered") for line in lines],
    }
    warm, lines = lines_of("train/news.tsv"), lines_of("dev/news.tsv")
    share = -(-len(lines) // ROUNDS)
    speeds = {name: [] for name in readers}
    for start in range(0, len(warm), 5000):
        readers["siann"](warm[start : start + 5000])
    for peer in ("pypinyin", "taibun"):
        readers[peer](warm[:1000])
    for start in range(0, len(lines), share):
        for name, read in readers.items():
            speeds[name].append(speed(read, lines[start : start + share]))
    peers = list(map(max, speeds["pypinyin"], speeds["taibun"]))
    print("Taiwanese readings with all scorers (target: 1× the faster peer or more)")
    for name, own in speeds.items():
        ratios = [ours / theirs for ours, theirs in zip(own, peers, strict=True)]
        print(f"  {name}: {statistics.median(own):,.0f} characters a second, {spread(ratios)}")


if __name__ == "__main__":
    main()
