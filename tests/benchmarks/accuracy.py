"""The figures of docs/accuracy.md.

    python -m tests.benchmarks.accuracy [--cross-validate]

Cross-validation trains the whole model again, which takes a few minutes.
"""

import gc
import sys
import time
from pathlib import Path

import numpy as np

from siann.evaluation.figures import calibrate
from siann.training.nan.sources import read_sources
from siann.training.nan.trainer import fit
from tests.accuracy import measure, paper_examples

SHARED = Path(__file__).resolve().parents[3] / "shared"


def cross_validate():
    gc.disable()
    start = time.process_time()
    *_, model = fit(read_sources(SHARED / "corpora"), labels=[], progress=lambda step: None)
    print(f"training: {(time.process_time() - start) / 60:.1f} minutes of CPU (target: 10 or less)")
    served = model.column(lambda cases: cases.like.typical).astype(bool)
    print(
        f"{served.sum():,} cases, of which {(served & model.found).sum():,} have the right reading as a candidate"
    )
    for name, (choice, confidence) in model.cross_validate().items():
        right = (choice == model.choice) & model.found
        line = f"{name}: {right[served & model.found].mean():.2%}"
        if not np.isnan(confidence).any():
            line += f", calibration error {calibrate(confidence[served], right[served]).error:.3f}"
        print(line)


def main():
    for name, figure in measure(SHARED).items():
        print(f"{name}: {figure:.2f}%")
    examples = list(paper_examples(SHARED))
    print(f"the papers' examples: {sum(right == ours for _, right, ours in examples)} of {len(examples)}")
    if "--cross-validate" in sys.argv:
        cross_validate()


if __name__ == "__main__":
    main()
