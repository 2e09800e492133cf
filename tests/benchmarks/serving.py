"""The services beside the same work in process: latency, cost, memory and overload.

    python -m tests.benchmarks.serving [latency] [kafka] [speech] [overload]

It starts `siann up` on loopback and reads ../shared/corpora/taiwanese/dev/news.tsv. Latency is wall time, so
run it on an idle machine. Cost is the CPU time of every service, and never the broker's.
"""

import asyncio
import json
import sys
import tempfile
import time
from collections import Counter, defaultdict
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import psutil

import siann
from siann.client import AsyncClient, Overloaded
from siann.hosts import process
from siann.messages import result_to_json
from siann.snapshots.shelf import FixedShelf
from siann.text import parts
from siann.v1.utterance_pb2 import Utterance
from tests.benchmarks.figures import spread
from tests.system.feeds import Feed, request
from tests.system.services import Suite
from tests.system.waiting import wait_for

NEWS = Path(__file__).resolve().parents[3] / "shared/corpora/taiwanese/dev/news.tsv"
ROUNDS = 5


def news_lines():
    rows = NEWS.read_text(encoding="utf-8").splitlines()[1:]
    return [row.split("\t")[1].replace(" ", "") for row in rows]


def cut(lines, length):
    """The text as pieces of one length, each of which starts where a line does."""
    pieces, piece = [], ""
    for line in lines:
        piece += line if line[-1:] in "，。、！？：；" else f"{line}，"
        if len(piece) >= length:
            pieces.append(piece[: length - 1] + "。")
            piece = ""
    return pieces


def services(suite):
    return {name: psutil.Process(child["pid"]) for name, child in suite.children().items() if name != "kafka"}


def cpu(suite):
    return Counter({name: sum(each.cpu_times()[:2]) for name, each in services(suite).items()})


def memory(suite):
    return {name: each.memory_info().rss / 1e6 for name, each in services(suite).items()}


def by_service(figures, form="{:.0f}"):
    return ", ".join(f"{name} {form.format(value)}" for name, value in figures.items())


def to_first(clauses, *, finish):
    start = time.perf_counter()
    next(clauses)
    seconds = time.perf_counter() - start
    list(clauses) if finish else clauses.close()
    return seconds


def latency(suite, lines):
    """The three are measured in turn on each sentence, which is also how the article starts."""
    sentences, rest, times = (
        cut(lines, 30)[: 1 + 30 * ROUNDS],
        "".join(cut(lines, 30)[-70:]),
        defaultdict(list),
    )
    with suite.client() as client:
        for text in sentences:
            times["in process"].append(to_first((clause for clause in siann.stream(text)), finish=False))
            times["gateway"].append(to_first(client.stream(text), finish=True))
            times["article"].append(to_first(client.stream((text + rest)[:2000]), finish=False))
            client.synthesize("好")  # The clause that was begun for the article is out of the way.
    print(f"First audio of {len(sentences) - 1} sentences of 30 characters")
    for name, seconds in times.items():
        median, p99 = np.percentile(seconds[1:], [50, 99]) * 1000
        print(f"  {name}: median {median:.0f} ms, p99 {p99:.0f} ms")
    medians = {name: np.median(np.reshape(each[1:], (ROUNDS, -1)), axis=1) for name, each in times.items()}
    print(f"  gateway / in process: {spread(medians['gateway'] / medians['in process'])}, target 2× or less")
    print(f"  article / sentence: {spread(medians['article'] / medians['gateway'])}, target 1.5× or less")


def read_in_process(texts, as_json):
    """CPU seconds for the same results in the same form, with the stages run on batches as a service would."""
    start, shelf, size = time.process_time(), FixedShelf(), max(8000 // len(texts[0]), 1)
    for first in range(0, len(texts), size):
        batch = [part for text in texts[first : first + size] for part in parts.split(Utterance(text=text))]
        process.run(batch, shelf)
        for part in batch if as_json else ():
            json.dumps(result_to_json(part), ensure_ascii=False)
    return time.process_time() - start


def kafka(suite, lines):
    print("Kafka path, readings only: characters per CPU-second beside in process (target 35% or more)")
    with Feed(suite.kafka) as feed:
        for length, as_json in ((1000, False), (1000, True), (30, False), (30, True)):
            texts = list(islice(cycle(cut(lines, length)), 120_000 // length))
            values = [request(t) if as_json else Utterance(text=t).SerializeToString() for t in texts]
            shares, spent, sizes = [], Counter(), stored(suite)
            for warm in [False] + [True] * ROUNDS:
                local, before = read_in_process(texts, as_json), cpu(suite)
                feed.send(values, lambda n: b"%d" % n)
                feed.results(len(texts))
                feed.take()
                if warm:
                    used = cpu(suite) - before
                    shares.append(local / used.total())
                    spent += used
            characters = ROUNDS * length * len(texts)
            form = "JSON" if as_json else "protobuf"
            rate = characters / spent.total()
            percent = spread([100 * share for share in shares], "%", 0)
            print(f"  {length}-character records, {form}: {percent}, {rate:,.0f} a second")
            report_costs(
                characters,
                spent,
                {name: size * ROUNDS / (ROUNDS + 1) for name, size in (stored(suite) - sizes).items()},
            )


def stored(suite):
    """Bytes in the speech topic, and in the others."""
    sizes = Counter()
    for segment in suite.data.glob("kafka/log/siann.*/*.log"):
        sizes["results" if segment.parent.name.startswith("siann.speech") else "other topics"] += (
            segment.stat().st_size
        )
    return sizes


def report_costs(characters, spent, sizes=None):
    print(
        f"    CPU microseconds a character: {by_service({n: s / characters * 1e6 for n, s in spent.items()}, '{:.1f}')}"
    )
    if sizes:
        print(
            f"    bytes a character: {by_service({name: size / characters for name, size in sizes.items()})}"
        )


def speech(suite, lines):
    """What docs/operations.md sizes a cluster from."""
    texts = cut(lines, 1000)[:3]
    characters, before = sum(map(len, texts)), cpu(suite)
    with suite.client() as client:
        seconds = sum(clause.audio.duration for text in texts for clause in client.stream(text))
    print(f"Speech, at {characters / seconds:.1f} characters a second of audio\n  streams")
    report_costs(characters, cpu(suite) - before)
    with Feed(suite.kafka) as feed:
        for encoding in ("wav", "mp3", "opus"):
            before, sizes = cpu(suite), stored(suite)
            feed.send([request(texts[0], audio=True, audio_format=encoding)])
            feed.results(1)
            feed.take()
            print(f"  Kafka, {encoding} in JSON")
            report_costs(len(texts[0]), cpu(suite) - before, stored(suite) - sizes)


async def _capacity(client, texts, seconds):
    done, end = 0, time.monotonic() + seconds

    async def call():
        nonlocal done
        while time.monotonic() < end:
            await client.synthesize(next(texts))
            done += 1

    start = time.monotonic()
    await asyncio.gather(*(call() for _ in range(4)))
    return done / (time.monotonic() - start)


async def _offer(client, texts, rate, seconds):
    """Calls at a fixed rate, whatever becomes of them. Gives the times of each outcome."""
    outcomes = defaultdict(list)

    async def call(delay):
        await asyncio.sleep(delay)
        start, outcome = time.perf_counter(), "served"
        try:
            await client.synthesize(next(texts), timeout=60)
        except Exception as error:
            outcome = "refused" if isinstance(error, Overloaded) else f"FAILED ({type(error).__name__})"
        outcomes[outcome].append(time.perf_counter() - start)

    await asyncio.gather(*(call(n / rate) for n in range(int(rate * seconds))))
    return outcomes


def overload(suite, lines):
    async def run():
        texts = cycle(cut(lines, 10))
        async with AsyncClient(suite.address) as client:
            capacity = await _capacity(client, texts, 6)
            print(f"Synthesize of 10 characters, whose capacity is {capacity:.0f} calls a second")
            for name, share, seconds in (("half", 0.5, 6), ("twice", 2, 15), ("half again", 0.5, 6)):
                outcomes = await _offer(client, texts, capacity * share, seconds)
                figures = (
                    f"{len(times)} {outcome} (median {np.median(times) * 1000:.0f} ms, "
                    f"p99 {np.percentile(times, 99) * 1000:.0f} ms)"
                    for outcome, times in outcomes.items()
                )
                print(f"  {name}, for {seconds} s: {', '.join(figures)}")

    asyncio.run(run())


def main():
    known = {each.__name__: each for each in (latency, kafka, speech, overload)}
    chosen, lines = [known[name] for name in sys.argv[1:] or known], news_lines()
    with tempfile.TemporaryDirectory() as folder, Suite(folder) as suite:
        for benchmark in chosen:
            benchmark(suite, lines)
            wait_for(lambda: suite.metric("gateway", "siann_gateway_queue") == 0)
        resident = memory(suite)
        print(f"Resident megabytes after that (target for a scorer 200 or less): {by_service(resident)}")
        total = sum(resident.values()) + psutil.Process(suite.process.pid).memory_info().rss / 1e6
        print(f"  with `siann up` itself and without Kafka: {total:,.0f} (target 1,500 or less)")


if __name__ == "__main__":
    main()
