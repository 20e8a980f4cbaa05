"""Measures what a second core gives hard elimination problems, and what more cores would.

The run on one core logs each shard's place in the job's tree and its time. That trace is then played on more cores.
Two one-core runs side by side show what the machine's second core gives to work that is wholly independent.
"""

import argparse
import statistics
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import ROOT, TAKEBE, Run, succeed, table
from traces import seconds_on, shards


def solve(problem: Path, cores: int) -> Run:
    return succeed([TAKEBE, "qe", problem, "-v", "--log", "json", "--threads", str(cores)])


def measure(problem: Path) -> tuple[list[float], bool]:
    """The figures of one round, and whether all its answers have the same bytes."""
    one, two = solve(problem, 1), solve(problem, 2)
    with ThreadPoolExecutor(2) as pool:
        twins = list(pool.map(solve, [problem] * 2, [1] * 2))
    trace = shards(one.stderr)
    figures = [
        one.wall,
        one.wall / two.wall,
        sum(one.wall / twin.wall for twin in twins),
        sum(shards(two.stderr).values()) / two.wall,
        *(seconds_on(1, trace) / seconds_on(cores, trace) for cores in (2, 64)),
    ]
    return figures, all(other.stdout == one.stdout for other in (two, *twins))


def main() -> int:
    """Print a row for each problem, and fail if its bytes depend on the cores."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", type=Path, nargs="*", help="those in bench/hard if there is none")
    parser.add_argument("--rounds", type=int, default=3, help="the median of these counts")
    arguments, rows, is_same = parser.parse_args(), {}, True
    for problem in arguments.problems or sorted((ROOT / "bench" / "hard").glob("*.txt")):
        rounds, agreements = zip(*(measure(problem) for _ in range(arguments.rounds)), strict=True)
        rows[problem.stem] = [statistics.median(column) for column in zip(*rounds, strict=True)]
        is_same &= all(agreements)
    rows["geometric mean"] = [
        statistics.geometric_mean(column) for column in zip(*rows.values(), strict=True)
    ]
    heads = ("One core, s", "Speed-up on 2", "Two runs at once", "Cores busy", "From the trace: 2", "64")
    table(("Problem", *heads), [(name, *(f"{x:.2f}" for x in row)) for name, row in rows.items()])
    return int(not is_same)


if __name__ == "__main__":
    sys.exit(main())
