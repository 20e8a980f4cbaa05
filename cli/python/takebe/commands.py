"""A function for each computing command.

All take the keywords `timeout`, `memory`, `threads`, `data`, `cluster`, `progress`, `format` and `output`.
"""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeVar, cast, overload

from . import inputs
from .futures import Future
from .names import Names, members
from .question import TEXT, Question, Reply
from .results.answer import Answer
from .results.optimum import Optimum
from .results.polygons import Circle, Polygons
from .results.polynomial import Factors, Polynomial
from .results.responses import Responses
from .results.result import Report
from .results.solutions import Solutions
from .results.systems import Counts, Segments

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import options as keywords
    from .options import Input, Variables
R = TypeVar("R")


def _run(
    command: str,
    operands: Sequence[str],
    options: Mapping[str, Any],
    names: Names,
    finish: Callable[[Reply], R],
) -> R:
    """With `detach`, which `Cluster` sets, a future stands in for the result."""
    question = Question(command, operands, options, names)
    return cast("R", Future(question, finish)) if question.is_detached else finish(question.ask())


def _given(text: str) -> list[str]:
    return [TEXT + text]


@overload
def formula(sides: int, **options: Unpack[keywords.Formula]) -> Polynomial: ...
@overload
def formula(sides: int, *, table: Literal[True], **options: Unpack[keywords.Formula]) -> Report: ...
@overload
def formula(sides: int, *, plan: Literal[True], **options: Unpack[keywords.Formula]) -> Report: ...
def formula(sides: int, **options: Any) -> Any:
    """The circumradius or area formula of a cyclic polygon with this many sides.

    Keywords: quantity, form, family, coefficients, method, arithmetic; `table` or `plan` for a `Report`.
    """
    kind = Report if options.get("table") or options.get("plan") else Polynomial
    return _run("formula", ["--", str(sides)], options, Names(), kind)


def verify(formula: Input, **options: Unpack[keywords.Writing]) -> Report:
    """Check a circumradius, area or product formula. A wrong one raises `FailedError`."""
    names = Names()
    return _run("verify", _given(inputs.expression(names, formula, {})), options, names, Report)


@overload
def radius(sides: Input, **options: Unpack[keywords.Radius]) -> Circle: ...
@overload
def radius(sides: Input, *, all: Literal[True], **options: Unpack[keywords.Radius]) -> Polygons: ...
@overload
def radius(sides: Input, *, polynomial: Literal[True], **options: Unpack[keywords.Radius]) -> Polynomial: ...
@overload
def radius(sides: Input, *, factor: Literal[True], **options: Unpack[keywords.Radius]) -> Factors: ...
def radius(sides: Input, **options: Any) -> Any:
    """The circle of the convex polygon with this list of sides.

    Keywords: digits, family, quantity, svg; `all` for every polygon, `polynomial` or `factor` for the
    exact polynomial.
    """
    kinds = {"all": Polygons, "factor": Factors, "polynomial": Polynomial}
    kind = next((kinds[key] for key in kinds if options.get(key)), Circle)
    names = Names()
    texts = [names.text(side) for side in members(sides)]
    if len(texts) == 1:
        texts = texts[0].splitlines(keepends=True) if "\n" in texts[0].strip() else texts[0].split()
    # The command takes fewer than two arguments for a file's name.
    return _run("radius", ["--", *texts, *[""] * (2 - len(texts))], options, names, kind)


@overload
def expand(expression: Input, **options: Unpack[keywords.Expand]) -> Polynomial: ...
@overload
def expand(expression: Input, *, count: Literal[True], **options: Unpack[keywords.Expand]) -> int: ...
def expand(expression: Input, **options: Any) -> Any:
    """Expand products, resultants and determinants.

    Keywords: variables, coefficients, symmetric, whole_orbits; `count` for the number of terms; and
    `definitions`, which gives names in a text their values, as in
    `expand("resultant(f, g, x)", definitions={"f": f, "g": g})`.
    """
    names = Names()
    text = inputs.expression(names, expression, options.pop("definitions", {}))
    finish = (lambda reply: Report(reply)["terms"]) if options.get("count") else Polynomial
    return _run("expand", _given(text), options, names, finish)


def symmetrize(expression: Input, variables: Variables, **options: Unpack[keywords.Symmetrize]) -> Polynomial:
    """Write a polynomial in the elementary symmetric polynomials s1, s2, … of the variables.

    Keywords: prefix, definitions.
    """
    names = Names()
    text = inputs.expression(names, expression, options.pop("definitions", {}))
    return _run("symmetrize", _given(text), {**options, "variables": variables}, names, Polynomial)


def qe(formula: Input, **options: Unpack[keywords.Qe]) -> Answer:
    """Eliminate the quantifiers from a formula over the reals. A list is a conjunction.

    Keywords: assume, method, cylindrical, effort, explain, no_witness, syntax; plot, at, window.
    """
    names, assume = Names(), options.get("assume")
    parts, assumptions = members(formula), [] if assume is None else members(assume)
    texts, assumed = [names.text(part) for part in parts], [names.text(part) for part in assumptions]
    if names.symbols:
        from .symbolic import assumptions as declared

        free = declared.free_symbols([*parts, *assumptions])
        texts = [*declared.complex_domains(free, names), *texts]
        assumed += declared.signs(free, names)
    options["assume"] = inputs.conjunction(assumed) if assumed else None
    if options.get("format", "text") not in ("text", "json"):
        # The command looks for none then, and every format must come from the same job.
        options["no_witness"] = True
    return _run("qe", _given(inputs.conjunction(texts)), options, names, Answer)


def maximize(
    objective: Input, subject_to: Input = (), variables: Variables = None, **options: Unpack[keywords.Writing]
) -> Optimum:
    """The exact maximum of a term under constraints. With `variables`, the other symbols are parameters."""
    return _optimize("maximize", objective, members(subject_to), {**options, "variables": variables})


def minimize(
    objective: Input, subject_to: Input = (), variables: Variables = None, **options: Unpack[keywords.Writing]
) -> Optimum:
    """The exact minimum of a term under constraints. With `variables`, the other symbols are parameters."""
    return _optimize("minimize", objective, members(subject_to), {**options, "variables": variables})


def _optimize(
    command: str, objective: Input, constraints: list[Input], options: Mapping[str, Any]
) -> Optimum:
    names = Names()
    text, conditions = names.text(objective), [names.text(constraint) for constraint in constraints]
    if names.symbols:
        from .symbolic import assumptions as declared

        free = declared.free_symbols([objective, *constraints])
        chosen = names.chosen(free, options["variables"])
        for symbol in chosen:
            declared.check_range(symbol)
        conditions += [*declared.complex_domains(free, names), *declared.signs(chosen, names)]
    if conditions:
        text += "\nsubject to " + inputs.system(names, conditions)
    return _run(command, _given(text), options, names, Optimum)


def smt(script: Input, **options: Unpack[keywords.Running]) -> Responses:
    """Answer a script of SMT-LIB, or look for a model of SymPy's formulas."""
    names = Names()
    if isinstance(script, str) or hasattr(script, "__fspath__"):
        text = names.text(script)
    else:
        from .symbolic.smtlib import write_script

        text = write_script(members(script), names)
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", prefix="takebe-", suffix=".smt2") as file:
        file.write(text)
        file.flush()
        return Responses.to(Question("smt", [file.name], options, names))


def cgs(system: Input, variables: Variables = None, **options: Unpack[keywords.Cgs]) -> Segments:
    """A Gröbner basis in the variables for every value of the other symbols.

    Keywords: order, eliminate, syntax.
    """
    names = Names()
    return _run(
        "cgs", _given(inputs.system(names, system)), {**options, "variables": variables}, names, Segments
    )


def roots(system: Input, variables: Variables = None, **options: Unpack[keywords.Roots]) -> Counts:
    """Count the complex and the real solutions in the variables, for every value of the other symbols.

    Keywords: forms, explain, syntax.
    """
    return _on_unknowns("roots", system, {**options, "variables": variables}, Counts)


def solve(system: Input, variables: Variables = None, **options: Unpack[keywords.Solve]) -> Solutions:
    """The real solutions of equations under sign conditions, to certified digits.

    Keywords: digits, complex, exact, prove, syntax.
    """
    return _on_unknowns("solve", system, {**options, "variables": variables}, Solutions)


def _on_unknowns(command: str, system: Input, options: Mapping[str, Any], finish: Callable[[Reply], R]) -> R:
    """Run a command on a system, with the signs that its unknowns were declared to have."""
    names = Names()
    text = inputs.system(names, system)
    if names.symbols:
        from .symbolic import assumptions as declared

        unknowns = names.chosen(declared.free_symbols(members(system)), options["variables"])
        text = inputs.system(
            names, text, declared.of_unknowns(unknowns, names, options.get("complex", False))
        )
    return _run(command, _given(text), options, names, finish)
