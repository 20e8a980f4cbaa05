"""Measures what a second core gives hard elimination problems, and what more cores would.

The run on one core logs each shard's place in the job's tree and its time. That trace is then played on more cores.
The cores that the second run kept busy tell what the job allows, where a machine's two cores slow one another.
"""

import argparse
import sys
from functools import partial
from pathlib import Path

from measure import ROOT, TAKEBE, fastest_in_turns, succeed, table
from traces import seconds_on, shards


def main() -> int:
    """Print a row for each problem, and fail if its bytes depend on the cores."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", type=Path, nargs="*", help="those in bench/hard if there is none")
    parser.add_argument("--rounds", type=int, default=3, help="the best of these counts")
    arguments, rows, is_same = parser.parse_args(), [], True
    for problem in arguments.problems or sorted((ROOT / "bench" / "hard").glob("*.txt")):
        command = [TAKEBE, "qe", problem, "-v", "--log", "json", "--threads"]
        one, two = fastest_in_turns([partial(succeed, [*command, n]) for n in "12"], arguments.rounds)
        is_same &= one.stdout == two.stdout
        trace = shards(one.stderr)
        predicted = [f"{seconds_on(1, trace) / seconds_on(cores, trace):.1f}" for cores in (2, 64)]
        busy = sum(shards(two.stderr).values()) / two.wall
        rows.append(
            (
                problem.stem,
                len(trace),
                f"{one.wall:.1f}",
                f"{one.wall / two.wall:.2f}",
                f"{busy:.2f}",
                *predicted,
            )
        )
    table(
        ("Problem", "Shards", "One core, s", "Speed-up on 2", "Cores busy", "From the trace: 2", "64"), rows
    )
    return int(not is_same)


if __name__ == "__main__":
    sys.exit(main())
