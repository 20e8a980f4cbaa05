"""The keywords of each function, which are its command's options. `takebe COMMAND --help` describes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import Any, Literal, TypedDict, Union

from .progress import Progress

# Text, a `pathlib.Path`, a number, or an object of SymPy, Sage or python-flint, most of which have no types.
Input = Any
# Symbols or names, or one text with commas between the names.
Variables = Any
File = Union[str, "PathLike[str]"]
Powers = Union[str, int, Iterable[int]]
Slice = Union[str, Mapping[Any, Any]]
Window = Union[str, Mapping[Any, tuple[Any, Any]]]
Quantity = Literal["radius", "area", "product"]
Family = Literal["plus", "minus", "both"]


class Running(TypedDict, total=False):
    timeout: float | None
    cluster: File | None
    threads: int | None
    memory: int | str | None
    data: File | None
    progress: bool | Callable[[Progress], object] | None
    quiet: bool
    output: File | None


class Writing(Running, total=False):
    format: Literal["text", "tsv", "json", "maple", "mathematica", "singular", "latex", "smtlib"]


class Reading(Writing, total=False):
    syntax: Literal[
        "text", "smtlib", "mathematica", "maple", "redlog", "qepcad", "sage", "singular", "msolve"
    ]


class Formula(Writing, total=False):
    quantity: Quantity
    form: Literal["symmetric", "orbits", "expanded"]
    family: Family
    coefficients: Powers
    method: Literal["substitute", "interpolate"]
    arithmetic: Literal["auto", "gmp"]


class Radius(Writing, total=False):
    quantity: Quantity
    family: Family
    digits: int
    svg: File


class Expand(Writing, total=False):
    definitions: Mapping[str, Input]
    variables: Variables
    coefficients: str | Mapping[Any, Powers]
    symmetric: Variables
    whole_orbits: bool


class Symmetrize(Writing, total=False):
    definitions: Mapping[str, Input]
    prefix: str


class Qe(Reading, total=False):
    method: Literal["auto", "cgs", "vs", "cad"]
    assume: Input
    explain: bool
    no_witness: bool
    cylindrical: bool
    effort: int
    plot: File
    at: Slice
    window: Window


class Cgs(Reading, total=False):
    order: Literal["grevlex", "lex"]
    eliminate: Variables


class Roots(Reading, total=False):
    forms: Literal["minimal", "full"]
    explain: bool


class Solve(Reading, total=False):
    digits: int
    complex: bool
    exact: bool
    prove: bool
