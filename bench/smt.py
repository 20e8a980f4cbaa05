"""Counts the SMT-LIB files of a folder that takebe, Z3, cvc5 and Yices decide within some seconds of CPU."""

import argparse
import re
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from measure import TAKEBE, run_limited, table

# cvc5's wheel has no program. Starting Python costs it some hundredths of a second.
CVC5 = """
import sys, cvc5
solver = cvc5.Solver(cvc5.TermManager())
parser = cvc5.InputParser(solver)
parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.argv[1])
while not (command := parser.nextCommand()).isNull():
    print(command.invoke(solver, parser.getSymbolManager()), end="", flush=True)
"""
SOLVERS = {
    "takebe": [TAKEBE, "smt", "--threads", "1"],
    "z3": ["z3"],
    "cvc5": [sys.executable, "-c", CVC5],
    "yices": ["yices-smt2"],
}


@dataclass(frozen=True)
class Answer:
    """A verdict, which is None if there was none in time, and the CPU seconds that it took."""

    verdict: str | None
    cpu: float


def strict(script: str) -> str:
    """The script without the liberties of published files: `1.`, backslashes, and formulas as assumptions."""
    script = script.replace("\\", " ")
    script = re.sub(r"(?<=[\s(])(\d+)\.(?=[\s)])", r"\1.0", script)
    last_check = r"(?s)\(check-sat-assuming\s*\((.*)\)\s*\)\s*$"
    return re.sub(last_check, r"(assert (and true \1))\n(check-sat)\n", script.partition("(exit)")[0])


def ask(solver: str, file: Path, seconds: float) -> Answer:
    """Run a solver until it ends or has had its time. Peers get the file in a form that all of them read."""
    with tempfile.NamedTemporaryFile("w", suffix=".smt2") as copy:
        if solver != "takebe":
            copy.write(strict(file.read_text(errors="replace")))
            copy.flush()
            file = Path(copy.name)
        output, cpu = run_limited([*SOLVERS[solver], str(file)], "", seconds, may_fail=True)
    verdict = re.search(r"^(un)?sat$", output, re.MULTILINE)
    return Answer(verdict[0] if verdict and cpu <= seconds else None, cpu)


def main() -> None:
    """Print a line for each file, and then a table by family: the part of a file's name before a hyphen."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--every", type=int, default=1, help="take only one file in this many")
    arguments = parser.parse_args()
    families: dict[str, list[dict[str, Answer]]] = defaultdict(list)
    missed, disputed = [], []
    for file in sorted(arguments.folder.rglob("*.smt2"))[:: arguments.every]:
        answers = {solver: ask(solver, file, arguments.seconds) for solver in arguments.solvers}
        print(file.name, *(f"{a.verdict or '-'} {a.cpu:.2f}" for a in answers.values()), sep="\t", flush=True)
        for family in (file.name.partition("-")[0], "total"):
            families[family].append(answers)
        verdicts = {answer.verdict for answer in answers.values() if answer.verdict}
        if verdicts and "takebe" in answers and not answers["takebe"].verdict:
            missed.append(file.name)
        if len(verdicts | set(re.findall(r":status\s+(sat|unsat)\b", file.read_text(errors="replace")))) > 1:
            disputed.append(file.name)
    rows = [
        [
            family,
            len(files),
            *(sum(bool(file[solver].verdict) for file in files) for solver in arguments.solvers),
        ]
        for family, files in sorted(families.items(), key=lambda entry: entry[0] == "total")
    ]
    table(["Family", "Files", *arguments.solvers], rows)
    print("Decided by a peer and not by takebe:", ", ".join(missed) or "none")
    print("Verdicts that differ from one another or from the file's status:", ", ".join(disputed) or "none")
    sys.exit(bool(disputed))


if __name__ == "__main__":
    main()
