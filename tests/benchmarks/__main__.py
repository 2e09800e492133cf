"""Every benchmark of speed and memory, or those named, each in a process of its own."""

import subprocess
import sys

NAMES = ("reading", "mandarin", "synthesis", "scaling", "serving", "learning")

failed = []
for name in sys.argv[1:] or NAMES:
    print(f"\n== {name}", flush=True)
    if subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}"]).returncode:
        failed.append(name)
sys.exit(f"Failed to run: {', '.join(failed)}" if failed else 0)
