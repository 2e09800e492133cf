"""Mixed load on `siann up` for a while: gRPC and Kafka requests, a fifth of them for speech, and a label a second.

    python -m tests.benchmarks.soak [--minutes 15]

It reports errors, and each service's resident memory over time. Mapped files are left out, as the kernel may
drop their pages and so hide growth. It fails on any error, dead letter, restart, degraded reply or label that
is not learned.
"""

import argparse
import random
import sys
import tempfile
import time
from collections import defaultdict

import numpy as np

from siann.labels.rules import standing
from siann.snapshots.store import SnapshotStore
from tests.learning.load import Load, megabytes, submit
from tests.learning.material import churn, sentence
from tests.system.services import Suite
from tests.system.waiting import wait_for


def soak(suite, seconds):
    chance, latencies, faults, memory = random.Random(0), defaultdict(list), [], []
    labels, children = churn(seconds), suite.children()

    def take(reply):
        latencies[reply.way].append(1000 * reply.seconds)
        if reply.record["degraded"]:
            faults.append(f"{reply.way}: a reply without {reply.record['degraded']}")

    with Load(suite, suite.kafka, lambda: sentence(chance), take, pause=0.1, audio_every=5) as load:
        began = time.monotonic()
        for second, each in enumerate(labels, 1):
            try:
                submit(suite, each)
            except Exception as error:
                faults.append(f"label: {error!r}")
            memory.append(megabytes(suite, files=False))
            time.sleep(max(began + second - time.monotonic(), 0))

    store, wanted = SnapshotStore(suite.data / "snapshots"), len(standing(labels))
    try:
        wait_for(lambda: store.history("nan").entries[-1].labels == wanted, seconds=60)
    except AssertionError:
        faults.append(f"{store.history('nan').entries[-1].labels} labels are learned, not {wanted}")
    faults += load.errors + [
        f"{name} restarted" for name in children if suite.pid(name) != children[name]["pid"]
    ]
    for name in memory[0]:
        for metric in ("siann_dead_letters_total", "siann_snapshot_load_failures_total"):
            if count := suite.metric(name, metric):
                faults.append(f"{name}: {metric} is {count:.0f}")

    for way, values in sorted(latencies.items()):
        middle, tail = np.percentile(values, [50, 99])
        print(f"{way}: {len(values):,} replies, p50 {middle:.0f} ms, p99 {tail:.0f} ms")
    swaps = suite.metric("arbiter", "siann_snapshot_swaps_total")
    print(f"{len(labels):,} labels sent, {wanted:,} standing, {swaps:.0f} swaps")
    print(f"{'MB, median of each fifth':26}" + "".join(f"{fifth:7}" for fifth in range(1, 6)))
    for name in memory[0]:
        fifths = np.array_split([sample[name] for sample in memory], 5)
        print(f"{name:26}" + "".join(f"{np.median(fifth):7.1f}" for fifth in fifths))
    print(f"{len(faults)} errors", *faults[:20], sep="\n")
    return not faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=15)
    seconds = max(round(60 * parser.parse_args().minutes), 5)
    # The labels are made up, so the check would refuse them, and there would be no swaps.
    with tempfile.TemporaryDirectory() as folder, Suite(folder, check_margin=100) as suite:
        clean = soak(suite, seconds)
    sys.exit(0 if clean else 1)


if __name__ == "__main__":
    main()
