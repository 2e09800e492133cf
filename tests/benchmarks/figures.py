"""What the benchmarks measure and print alike."""

import statistics
import time


def speed(read, lines):
    """Characters for each second of CPU."""
    start = time.process_time()
    read(lines)
    return sum(map(len, lines)) / (time.process_time() - start)


def spread(values, unit="×", digits=2):
    """The median, and the range."""
    middle, low, high = (f"{pick(values):,.{digits}f}" for pick in (statistics.median, min, max))
    return f"{middle}{unit} ({low} to {high})"
