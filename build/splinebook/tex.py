"""Computed values as TeX, for the `@{...}` of a lesson; and TeX as HTML, through KaTeX."""

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from . import cache, node, pins
from .console import CommandError
from .downloads import Downloads, member


def tex(value: Any) -> str:
    """A text as it is, a number as a fraction, a vector in brackets, and a table as a matrix.

    >>> print(tex([0.75, -2]))
    (\\tfrac{3}{4}, -2)
    """
    if isinstance(value, str):
        return value
    if np.ndim(value) == 2:
        return r"\begin{bmatrix} " + r" \\ ".join(" & ".join(map(tex, row)) for row in value) + r" \end{bmatrix}"
    if np.ndim(value) == 1:
        return f"({seq(value)})"
    fraction = value if isinstance(value, Fraction) else Fraction(float(value)).limit_denominator(10_000)
    if abs(fraction - value) > 1e-11 * max(abs(value), 1):
        return f"{value:.4g}"
    size = abs(fraction)
    return "-" * (fraction < 0) + (
        str(size) if size.denominator == 1 else rf"\tfrac{{{size.numerator}}}{{{size.denominator}}}"
    )


def seq(values: Iterable[Any]) -> str:
    """With commas between, at which a line may break."""
    return ", ".join(map(tex, values))


def each(points: Iterable[Any]) -> str:
    """Several points."""
    return r",\allowbreak\ ".join(map(tex, points))


def combo(shares: Iterable[Any], letter: str = "P") -> str:
    """A combination of numbered points."""
    return _sum((share, f"{letter}_{{{i}}}") for i, share in enumerate(shares))


def poly(coefficients: Sequence[Any], letter: str = "t") -> str:
    """A polynomial, from its highest power down."""
    powers = range(len(coefficients) - 1, -1, -1)
    return _sum((c, f"{letter}^{{{n}}}" if n > 1 else letter * n) for c, n in zip(coefficients, powers, strict=True))


def _sum(terms: Iterable[tuple[Any, str]]) -> str:
    texts = ((tex(value), name) for value, name in terms)
    parts = [
        (factor.removesuffix("1") if name and factor in ("1", "-1") else factor) + name
        for factor, name in texts
        if factor != "0"
    ]
    return " + ".join(parts).replace("+ -", "- ") or "0"


def typeset(formulas: list[tuple[str, bool, str]]) -> list[str]:
    """Each formula is its TeX, whether it is displayed, and the place to name if it is wrong."""
    with cache.scratch() as work:
        (work / "katex.mjs").write_bytes(member(pins.KATEX, Downloads().package(pins.KATEX), "package/dist/katex.mjs"))
        (work / "formulas.json").write_text(json.dumps(formulas), "utf-8")
        done = node.run("node", Path(__file__).with_name("typeset.mjs"), work)
    if done.returncode:
        raise CommandError(done.stderr.strip()[-2000:])
    return list(json.loads(done.stdout))
