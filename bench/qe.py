"""Races takebe, QEPCAD B and Z3 on a folder of problems, under one limit of CPU time.

A problem is NAME.smt2, and may have an answer NAME.expected.smt2. Z3 judges takebe's answers.
"""

import argparse
import math
import statistics
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from measure import TAKEBE, run_limited, table
from qe_judge import apart, atoms, judge, read
from qe_peers import Prenex, qepcad_atoms, z3_atoms

SOLVERS = {"takebe": "#c0392b", "QEPCAD": "#2471a3", "Z3": "#5d6d7e"}


@dataclass(frozen=True)
class Solved:
    """An answer that came in time."""

    seconds: float
    atoms: int


Results = dict[str, dict[str, Solved]]


def race(script: str, solvers: list[str], seconds: float) -> tuple[dict[str, Solved], str]:
    """Each solver's result on one problem, and takebe's answer."""
    answer, cpu = run_limited([TAKEBE, "qe", "-", "--format", "smtlib", "--threads", "1"], script, seconds)
    results = {"takebe": (len(atoms(read(answer))) if answer else None, cpu)}
    if "QEPCAD" in solvers:
        # A problem that QEPCAD's language cannot state counts as unsolved.
        with suppress(ValueError):
            prenex = Prenex(read(script)).script()
            output, cpu = run_limited(["qepcad", "+N20000000", "-noecho"], prenex, seconds)
            results["QEPCAD"] = qepcad_atoms(output), cpu
    if "Z3" in solvers:
        results["Z3"] = apart(lambda: z3_atoms(script), seconds)
    return {who: Solved(t, n) for who, (n, t) in results.items() if n is not None and t <= seconds}, answer


def plot(results: Results, total: int, seconds: float) -> str:
    """Problems solved against time, as SVG."""

    def place(t: float, count: int) -> tuple[int, int]:
        across = math.log(max(t, 0.001) / 0.001) / math.log(seconds / 0.001)
        return round(60 + 520 * across), round(320 - 300 * count / total)

    def label(x: int, y: int, text: object, anchor: str, colour: str = "#333") -> str:
        return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{text}</text>'

    parts = ['<rect width="700" height="370" fill="white"/>', label(320, 360, "CPU seconds", "middle")]
    for t in [*(10.0**e for e in range(-3, 5) if 10.0**e < seconds / 1.5), seconds]:
        x = place(t, 0)[0]
        parts += [f'<path d="M{x} 20V320" stroke="#ddd"/>', label(x, 338, f"{t:g}", "middle")]
    for count in [*range(0, total * 9 // 10, max(1, total // 40) * 10), total]:
        y = place(0, count)[1]
        parts += [f'<path d="M60 {y}H580" stroke="#ddd"/>', label(52, y + 4, count, "end")]
    for solver, solved in results.items():
        steps = [place(t, count) for count, t in enumerate(sorted(s.seconds for s in solved.values()), 1)]
        path, colour = "".join(f"H{x}V{y}" for x, y in steps), SOLVERS[solver]
        parts.append(f'<path d="M60 320{path}H580" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts.append(label(588, place(0, len(solved))[1] + 4, f"{solver}: {len(solved)}", "start", colour))
    parts.append(f'<g transform="rotate(-90)">{label(-170, 18, "problems solved", "middle")}</g>')
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 370" font-family="sans-serif" font-size="13">'
    return "\n".join([head, *parts, "</svg>\n"])


def summarize(results: Results, expected_atoms: dict[str, int]) -> None:
    """Print how each solver compares with takebe on the problems that both solve."""
    ours, rows = results["takebe"], []
    for solver, solved in results.items():
        both = [(ours[name], solved[name]) for name in solved if name in ours]
        ratio = statistics.geometric_mean([b.seconds / a.seconds for a, b in both] or [1])
        medians = [statistics.median([pair[side].atoms for pair in both] or [0]) for side in (1, 0)]
        rows.append((solver, len(solved), len(solved) - len(both), f"{ratio:.1f}", *medians))
    table(("Solver", "Solved", "Not by takebe", "Time / takebe's", "Median atoms", "takebe's there"), rows)
    short = sum(ours[name].atoms <= 2 * count for name, count in expected_atoms.items())
    print(f"\nAt most twice the expected answer's atoms: {short} of {len(expected_atoms)}")


def main() -> int:
    """Run the race, and fail if an answer is wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=3, help="of CPU time for each problem and solver")
    parser.add_argument("--peers", nargs="*", choices=list(SOLVERS)[1:], default=list(SOLVERS)[1:])
    parser.add_argument("--plot", type=Path, default=Path("qe.svg"))
    options = parser.parse_args()
    problems = sorted(p for p in options.folder.glob("*.smt2") if not p.stem.endswith(".expected"))
    if not problems:
        parser.error(f"{options.folder} has no .smt2 file")
    results: Results = {solver: {} for solver in ("takebe", *options.peers)}
    verdicts, expected_atoms = Counter[str](), {}
    for problem in problems:
        script, expected = problem.read_text(), problem.with_suffix(".expected.smt2")
        reference = expected.read_text() if expected.exists() else None
        solved, answer = race(script, options.peers, options.seconds)
        verdict = judge(script, answer, reference, 10) if "takebe" in solved else "unsolved"
        verdicts[verdict.split()[0].rstrip(":")] += 1
        if reference and "takebe" in solved:
            expected_atoms[problem.stem] = len(atoms(read(reference)))
        for solver, result in solved.items():
            results[solver][problem.stem] = result
        times = (
            f"{solver} {result.seconds:.3f} s, {result.atoms} atoms" for solver, result in solved.items()
        )
        print(problem.stem, verdict, *times, sep="; ", file=sys.stderr)
    summarize(results, expected_atoms)
    print("Verdicts on takebe's answers:", ", ".join(f"{n} {kind}" for kind, n in verdicts.most_common()))
    options.plot.write_text(plot(results, len(problems), options.seconds))
    return int(verdicts["wrong"] > 0)


if __name__ == "__main__":
    sys.exit(main())
