"""`make benchmark`. Prints Markdown tables, and exits non-zero if a target is missed."""

import argparse
import os
import platform
import shutil
import sys

from benchmarks import charts, files, memory, speed
from benchmarks.rig import LOAD_CORE, SERVER_CORE

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("--only", choices=["speed", "soak", "large", "mixed", "lists", "wide", "charts"])
parser.add_argument("--rounds", type=int, default=7, choices=range(1, 31), metavar="1..30")
parser.add_argument("--seconds", type=int, default=5, choices=range(1, 31), metavar="1..30")
options = parser.parse_args()
if not (shutil.which("wrk") and shutil.which("taskset")) or LOAD_CORE == SERVER_CORE:
    sys.exit("The benchmark needs Linux with two cores, wrk and taskset.")

os.sched_setaffinity(0, {int(LOAD_CORE)})
print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores")
parts = {
    "speed": lambda: speed.measure(options.rounds, options.seconds),
    "soak": memory.soak,
    "large": memory.large_requests,
    "mixed": memory.mixed,
    "lists": files.lists,
    "charts": charts.charts,
    "wide": files.wide_lists,
}
missed = [name for name, run in parts.items() if options.only in (None, name) and not run()]
sys.exit(f"\nMissed a target: {', '.join(missed)}" if missed else 0)
