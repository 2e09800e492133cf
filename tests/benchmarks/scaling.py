"""Start-up time beside jieba's, and what ten times the text costs in time and memory.

    python -m tests.benchmarks.scaling [../shared/corpora/taiwanese/train/news.tsv]

Every figure is of a whole process: its CPU time and its peak resident memory.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from siann.text.tables import read_table
from tests.benchmarks.figures import spread

NEWS = Path(__file__).resolve().parents[3] / "shared/corpora/taiwanese/train/news.tsv"
SENTENCES = {
    "Han only": "我們明天不去台北上班，因為颱風要來了。",
    "with numbers and Latin": "民國113年5月1日有120人用iPhone報名，佔35%。",
    "Simplified": "我们明天不去台北上班，因为台风要来了。",
}
SIANN = (sys.executable, "-m", "siann")


def measure(command, folder):
    """CPU seconds and megabytes. Bytecode and jieba's cache go to `folder`, so a second run is a warm one."""
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": folder, "TMPDIR": folder}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"Failed: {' '.join(map(str, command))}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def start_up(folder, runs=5):
    print("siann read of one sentence, beside a process that cuts it with jieba (target 1× or less)")
    for name, sentence in SENTENCES.items():
        commands = (
            (*SIANN, "read", sentence),
            (sys.executable, "-c", f"import jieba; jieba.lcut({sentence!r})"),
        )
        _, *pairs = ([measure(command, folder)[0] for command in commands] for _ in range(runs + 1))
        ours, theirs = map(statistics.median, zip(*pairs, strict=True))
        print(f"  {name}: {spread([a / b for a, b in pairs])}, {ours:.2f} s against {theirs:.2f} s")


def tenfold(folder, lines, runs=3):
    print("Ten times the text (target: 11× the time or less, and flat memory); start-up time is taken off")
    unbroken = "".join(filter(str.isalpha, lines))
    cases = {
        "read, news": (["read"], lines),
        "read, no punctuation": (["read"], unbroken[:200_000]),
        "read, only digits": (["read"], "".join(map(str, range(200_000)))[:1_000_000]),
        "say, news": (["say", "-o", Path(folder, "out.wav")], lines[:3000]),
    }
    for name, (arguments, text) in cases.items():
        commands = []
        for size, content in enumerate((text[:10], text[: len(text) // 10], text)):
            path = Path(folder, f"{size}.txt")
            path.write_text(content, "utf-8")
            commands.append((*SIANN, *arguments, "--file", path))
        measure(commands[0], folder)
        results = [[measure(command, folder) for command in commands] for _ in range(runs)]
        base = min(tiny[0] for tiny, _, _ in results)
        times = [(large[0] - base) / (usual[0] - base) for _, usual, large in results]
        _, usual, large = results[-1]
        print(
            f"  {name}, {len(text) // 10:,} characters: time {spread(times)}, "
            f"{usual[0]:.1f} s to {large[0]:.1f} s; memory {usual[1]:.0f} MB to {large[1]:.0f} MB"
        )


def plateau(folder, lines):
    """Memory follows the vocabulary. Copies of one text show what length alone costs."""
    peaks = []
    for copies in (1, 10):
        path = Path(folder, "copies.txt")
        path.write_text("\n".join([lines[: len(lines) // 10]] * copies), "utf-8")
        peaks.append(measure((*SIANN, "read", "--file", path), folder)[1])
    print(f"  read, the usual news and ten copies of it: memory {peaks[0]:.0f} MB to {peaks[1]:.0f} MB")


def main():
    news = Path(sys.argv[1]) if sys.argv[1:] else NEWS
    lines = "\n".join(row["mandarin"].replace(" ", "") for _, row in read_table(news, ("mandarin",)))
    with tempfile.TemporaryDirectory() as folder:
        start_up(folder)
        tenfold(folder, lines)
        plateau(folder, lines)


if __name__ == "__main__":
    main()
