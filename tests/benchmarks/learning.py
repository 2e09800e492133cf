"""How soon a label is served, how many one worker learns a second, and what a swap costs the requests.

    python -m tests.benchmarks.learning [--labels 2000] [--seconds 10]

It runs `siann up` with its defaults and its own Kafka. Only the check's margin is lifted, as the labels are made up;
the check itself still runs. The rates count from the first label sent to the snapshot that holds the last.
"""

import argparse
import random
import statistics
import tempfile
import time

import numpy as np
import psutil

from siann.snapshots.store import SnapshotStore
from tests.benchmarks.figures import spread
from tests.learning.load import Load, megabytes, submit
from tests.learning.material import label, mixed, pairs, sentence, token_of
from tests.system.services import Suite
from tests.system.waiting import wait_for

ROUNDS = 5


class Bench:
    def __init__(self, suite):
        self.suite, self.store = suite, SnapshotStore(suite.data / "snapshots")
        self.learner, self.sent = psutil.Process(suite.pid("learner")), 0
        wait_for(lambda: self.store.history("nan").current)

    def head(self):
        history = self.store.history("nan")
        return history.find(history.head)

    def correction(self):
        self.sent += 1
        return label(f"第{self.sent}班的人說我們學校很大。", "我們", ("lín", "in")[self.sent % 2])

    def delays(self):
        """From sending a correction to the first gRPC reply that it decides."""
        seconds, sizes = [], []
        with self.suite.client() as client:
            for _ in range(ROUNDS):
                sent, began = self.correction(), time.monotonic()
                submit(self.suite, sent)
                wait_for(lambda sent=sent: token_of(client.analyze(sent.text), "我們").decided_by == "label")
                seconds.append(time.monotonic() - began)
                sizes.append(len(self.store.objects.read(f"nan/files/{self.head().version}.snapshot")) / 1000)
        print(f"  one more label: served after {spread(seconds, ' s')}; writes {spread(sizes, ' kB', 0)}")
        return statistics.median(seconds)

    def learn(self, labels, what):
        """Returns the learner's CPU seconds for each label."""
        wanted, began, cpu = (
            self.head().labels + len(labels),
            time.monotonic(),
            sum(self.learner.cpu_times()[:2]),
        )
        submit(self.suite, *labels)
        wait_for(lambda: self.head().labels >= wanted, seconds=1800)
        wall, cpu = time.monotonic() - began, sum(self.learner.cpu_times()[:2]) - cpu
        print(
            f"{len(labels):,} {what}: {len(labels) / wall:,.0f} a second, {len(labels) / cpu:,.0f} a CPU-second; "
            f"the learner has {megabytes(self.suite)['learner']:.0f} MB"
        )
        return cpu / len(labels)

    def swaps(self, seconds):
        """Quiet periods and periods with a label every second take turns, under one gRPC caller."""
        chance, replies, periods = random.Random(0), [], {False: [], True: []}
        first = self.suite.metric("arbiter", "siann_snapshot_swaps_total")
        with Load(self.suite, None, lambda: sentence(chance), replies.append, pause=0.005) as load:
            for swapping in [False, True] * ROUNDS:
                time.sleep(3.5)  # A swap comes this long after its label.
                start = len(replies)
                for _ in range(seconds):
                    if swapping:
                        submit(self.suite, self.correction())
                    time.sleep(1)
                periods[swapping].append([1000 * reply.seconds for reply in replies[start:]])
        swaps = self.suite.metric("arbiter", "siann_snapshot_swaps_total") - first
        print(f"{len(replies):,} requests, {swaps:.0f} swaps, {len(load.errors)} errors")
        for percent in (50, 99):
            quiet, busy = ([np.percentile(each, percent) for each in periods[kind]] for kind in (False, True))
            ratios = [a / b for a, b in zip(busy, quiet, strict=True)]
            without, within = spread(quiet, " ms", 1), spread(busy, " ms", 1)
            print(f"  p{percent}: {without} without swaps, {within} with: {spread(ratios)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--labels", type=int, default=2000, help="The smaller load. The larger is ten times it."
    )
    parser.add_argument(
        "--seconds", type=int, default=10, help="The length of each period with or without swaps."
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, Suite(folder, check_margin=100) as suite:
        bench = Bench(suite)
        print(
            f"Load average at the start: {psutil.getloadavg()[0]:.1f} on {psutil.cpu_count()} cores\nNo label yet:"
        )
        bench.delays()
        bench.swaps(arguments.seconds)
        small = bench.learn(mixed(arguments.labels, prefix="small"), "single labels"), bench.delays()
        large = bench.learn(mixed(10 * arguments.labels, prefix="large"), "single labels"), bench.delays()
        print(
            f"Ten times the labels: {large[0] / small[0]:.2f}× the CPU for each, {large[1] / small[1]:.2f}× the delay"
        )
        bench.learn(pairs(arguments.labels, prefix="pair"), "sentence pairs")


if __name__ == "__main__":
    main()
