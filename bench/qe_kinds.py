"""Random questions, in SMT-LIB, of the kinds that have a method of their own."""

import random
from collections.abc import Iterable
from itertools import combinations, combinations_with_replacement

FREE = ("a", "b", "c")
INEQUALITIES = ("<", "<=", ">", ">=")


def apply(operator: str, parts: Iterable[str]) -> str:
    """A sum, a product or a conjunction of any number of parts."""
    unit = {"+": "0", "*": "1", "and": "true"}[operator]
    return f"({operator} {' '.join([unit, unit, *parts])})"


class Kinds:
    """Each kind gives its bound variables and the conjuncts under their quantifier."""

    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)

    def number(self) -> str:
        """A small integer."""
        return self.rng.choice(("0", "1", "1", "2", "3", "(- 1)", "(- 2)"))

    def coefficient(self) -> str:
        """A number, a parameter, or something made of parameters."""
        u, v = self.rng.sample(FREE, 2)
        return self.rng.choice((self.number(), self.number(), u, u, u, f"(- {u} {v})", f"(* {u} {v})"))

    def compare(self, left: str, right: str = "0") -> str:
        """An inequality."""
        return f"({self.rng.choice(INEQUALITIES)} {left} {right})"

    def univariate(self) -> tuple[str, list[str]]:
        """One polynomial on the line, a ray or an interval."""
        f = apply("+", (apply("*", [self.coefficient(), *"x" * k]) for k in range(self.rng.randint(4, 5))))
        sides = self.rng.sample((("<", "<="), (">", ">=")), self.rng.randint(0, 2))
        bounds = [f"({self.rng.choice(side)} x {self.rng.choice((self.number(), 'a'))})" for side in sides]
        return "x", [*bounds, f"({self.rng.choice(('=', *INEQUALITIES))} {f} 0)"]

    def roots(self) -> tuple[str, list[str]]:
        """A complex root in a region."""
        u, v = self.rng.choice(("1", "1", "a")), "0"
        for _ in range(self.rng.randint(2, 3)):
            imaginary = self.coefficient() if self.rng.random() < 0.2 else "0"
            u, v = f"(+ (* {u} x) (- (* {v} y)) {self.coefficient()})", f"(+ (* {u} y) (* {v} x) {imaginary})"
        boundary = self.rng.choice(("x", "(+ x y)", "(+ (* x x) (* y y))", "(+ (* x x) x (* y y))"))
        relation = self.rng.choice(("distinct", *INEQUALITIES))
        return "xy", [f"(= {u} 0)", f"(= {v} 0)", f"({relation} {boundary} {self.rng.choice('0112c')})"]

    def linear(self) -> tuple[str, list[str]]:
        """A polyhedron."""
        forms = (apply("+", (f"(* {self.number()} {x})" for x in "wxyzab")) for _ in range(8))
        return "wxyz", [self.compare(form, self.coefficient()) for form in forms]

    def quadratic(self) -> tuple[str, list[str]]:
        """One quadratic inequality, in the plane or on a circle."""
        monomials = combinations_with_replacement("xy1", 2)
        q = apply("+", (apply("*", [self.coefficient(), *monomial]) for monomial in monomials))
        return "xy", [self.compare(q), self.rng.choice(("true", "(= (+ (* x x) (* y y)) 1)"))]

    def symmetric(self) -> tuple[str, list[str]]:
        """An inequality between elementary symmetric functions."""
        names = self.rng.choice(("xyz", "wxyz"))
        e1, e2, e3 = (apply("+", (apply("*", part) for part in combinations(names, k))) for k in (1, 2, 3))
        f = apply("+", (f"(* {self.coefficient()} {term})" for term in (e2, e3, f"(* {e2} {e2})", "1")))
        relation = self.rng.choice((">", ">=", None))
        signs = [f"({relation} {x} 0)" for x in names if relation]
        return names, [*signs, f"(= {e1} {self.rng.choice('13a')})", self.compare(f)]

    def certified(self) -> tuple[str, list[str]]:
        """A sum of squares against a multiple of one term, on the orthant."""
        monomials = [apply("*", pair) for pair in combinations_with_replacement("xyz", 2)]
        roots = [f"(- {' '.join(self.rng.sample(monomials, 2))})" for _ in range(4)]
        term = apply("*", [self.rng.choice(("a", self.number())), *self.rng.sample(monomials, 2)])
        squares = apply("+", (f"(* {root} {root})" for root in roots))
        signs = [f"({self.rng.choice(('>', '>='))} {x} 0)" for x in "xyz"]
        return "xyz", [*signs, f"({self.rng.choice(('<', '<='))} {squares} {term})"]

    def curve(self) -> tuple[str, list[str]]:
        """The values of one parameter on a part of a curve."""
        names = self.rng.choice(("xy", "xyz"))
        monomials = [apply("*", pair) for pair in combinations_with_replacement(f"{names}a1", 2)]

        def polynomial(terms: int) -> str:
            return apply("+", (f"(* {self.number()} {term})" for term in self.rng.sample(monomials, terms)))

        equations = [f"(= {polynomial(4)} 0)" for _ in names]
        return names, [*equations, *(self.compare(polynomial(2)) for _ in range(self.rng.randint(0, 2)))]

    def script(self) -> str:
        """The whole question."""
        kinds = (self.univariate, self.roots, self.linear, self.quadratic, self.symmetric, self.certified)
        names, conjuncts = self.rng.choice((*kinds, self.curve))()
        formula = f"(exists ({' '.join(f'({x} Real)' for x in names)}) {apply('and', conjuncts)})"
        return "".join(f"(declare-const {v} Real)\n" for v in FREE) + f"(assert {formula})\n"
