"""What a hypothesis test returns."""

from dataclasses import dataclass
from html import escape

import scipy

from ._display.formatting import format_number


@dataclass(frozen=True, repr=False)
class TestResult:
    """The outcome of a test.

    `df` is None for a statistic that is standard normal, a number for chi-square or t,
    and a pair for F.
    """

    __test__ = False  # not a case for pytest, despite the name

    name: str
    null: str
    statistic: float
    df: int | tuple[int, int] | None
    pvalue: float
    basis: str = ""
    law: str = ""  # the distribution under the null, unless normal or chi-square

    def _lines(self) -> list[str]:
        usual = "standard normal" if self.df is None else f"chi-square({self.df})"
        law = self.law or usual
        p = "< 0.0001" if self.pvalue < 1e-4 else f"= {self.pvalue:.4f}"
        return [
            f"{self.name} ({self.basis})" if self.basis else self.name,
            f"Null: {self.null}",
            f"Statistic = {format_number(self.statistic)}, {law} under the null; p {p}",
        ]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        title, *rest = map(escape, self._lines())
        return f"<div><p><small>{title}</small><br>{'<br>'.join(rest)}</p></div>"


def chi_square_test(
    name: str, null: str, statistic: float, m: int, basis: str, df: int | None = None
) -> TestResult:
    """The result of a test whose statistic is chi-square(m) if S is known.

    If S is an average of only `df` terms, the statistic is Hotelling's T squared, and
    (df - m + 1) / (df m) times it is F(m, df - m + 1).
    """
    if df is None:
        pvalue = float(scipy.special.chdtrc(m, statistic))
        return TestResult(name, null, float(statistic), m, pvalue, basis)
    n = df - m + 1
    return f_test(name, null, statistic * n / (df * m), m, n, basis)


def f_test(
    name: str, null: str, statistic: float, m: int, n: int, basis: str
) -> TestResult:
    """The result of a test that rejects when an F(m, n) statistic is large."""
    p = float(scipy.special.fdtrc(m, n, statistic))
    return TestResult(name, null, float(statistic), (m, n), p, basis, f"F({m}, {n})")
