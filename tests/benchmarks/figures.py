"""What the benchmarks measure and print alike."""

import statistics
import time
from concurrent.futures import ProcessPoolExecutor


def speed(read, lines):
    """Characters for each second of CPU."""
    start = time.process_time()
    read(lines)
    return sum(map(len, lines)) / (time.process_time() - start)


def in_new_processes(work, rounds):
    """The result of each round, run by itself in a process that has read nothing yet."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return [pool.submit(work).result() for _ in range(rounds)]


def spread(values, unit="×", digits=2):
    """The median, and the range."""
    middle, low, high = (f"{pick(values):,.{digits}f}" for pick in (statistics.median, min, max))
    return f"{middle}{unit} ({low} to {high})"
