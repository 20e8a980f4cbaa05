"""`takebe solve` against msolve on one core, and on two cores against one.

bench/run solve [SYSTEM...] [--cores] [--prove]
"""

import argparse
import json
import statistics
import sys
from functools import partial

import msolve
from families import System, cyclic, dense, eco, katsura, noon
from measure import TAKEBE, Run, fastest_in_turns, reported_peak, succeed, table, with_peak

SYSTEMS: dict[str, System] = {
    **{f"katsura-{n}": katsura(n - 1) for n in range(8, 12)},
    **{f"cyclic-{n}": cyclic(n) for n in (6, 7)},
    **{f"eco-{n}": eco(n) for n in range(9, 12)},
    **{f"noon-{n}": noon(n) for n in (5, 6)},
    **{f"dense-{n}x{degree}": dense(n, degree) for n, degree in [(2, 20), (3, 6), (4, 4), (5, 3), (8, 2)]},
}


def ours(name: str, threads: int, *flags: str) -> Run:
    system, variables = SYSTEMS[name]
    command = [TAKEBE, "solve", "-e", system, "--variables", variables, "--format", "json"]
    return succeed(with_peak([*command, "--threads", str(threads), *flags]))


def against_msolve(names: list[str], seconds: float, flags: list[str]) -> None:
    rows, ratios = [], []
    for name in names:
        own, (peer, answer) = ours(name, 1, *flags), msolve.solve(msolve.file_of(*SYSTEMS[name]), seconds)
        solutions = json.loads(own.stdout)["solutions"]
        if answer and not msolve.agree(solutions, answer.boxes):
            raise SystemExit(f"{name}: the solutions differ from msolve's")
        ratios.append(peer.cpu / own.cpu)
        over = "" if answer else "over "
        times = [f"{own.cpu:.2f}", f"{over}{peer.cpu:.2f}", f"{over}{ratios[-1]:.1f}"]
        peaks = [peak >> 20 if peak else "" for peak in map(reported_peak, (own, peer))]
        rows.append([name, len(solutions), *times, *peaks])
    table(["System", "Real solutions", "CPU s", "msolve, CPU s", "Speed-up", "MB", "msolve, MB"], rows)
    print(f"\nGeometric mean of the speed-ups: {statistics.geometric_mean(ratios):.1f}")


def on_two_cores(names: list[str], flags: list[str], rounds: int) -> None:
    rows = []
    for name in names:
        one, two = fastest_in_turns([partial(ours, name, threads, *flags) for threads in (1, 2)], rounds)
        if one.stdout != two.stdout:
            raise SystemExit(f"{name}: the output depends on the number of cores")
        rows.append([name, f"{one.wall:.2f}", f"{two.wall:.2f}", f"{one.wall / two.wall:.2f}"])
    table(["System", "One core, s", "Two cores, s", "Speed-up"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("systems", nargs="*", help=f"default: all of {', '.join(SYSTEMS)}")
    parser.add_argument("--seconds", type=float, default=600, help="the limit for each run of msolve")
    parser.add_argument("--cores", action="store_true", help="compare two cores with one")
    parser.add_argument("--rounds", type=int, default=3, help="with --cores, the best of these counts")
    parser.add_argument("--prove", action="store_true", help="pass --prove to takebe")
    args = parser.parse_args()
    if unknown := set(args.systems) - set(SYSTEMS):
        parser.error(f"there is no system {', '.join(sorted(unknown))}")
    sys.set_int_max_str_digits(0)
    names, flags = args.systems or list(SYSTEMS), ["--prove"] if args.prove else []
    if args.cores:
        on_two_cores(names, flags, args.rounds)
    else:
        against_msolve(names, args.seconds, flags)


if __name__ == "__main__":
    main()
