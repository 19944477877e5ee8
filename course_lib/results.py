"""What a hypothesis test returns."""

from dataclasses import dataclass
from html import escape

from scipy import special

from ._display.formatting import format_number


@dataclass(frozen=True, repr=False)
class TestResult:
    """The outcome of a test. `df` is None for a statistic that is standard normal."""

    __test__ = False  # not a case for pytest, despite the name

    name: str
    null: str
    statistic: float
    df: int | None
    pvalue: float
    basis: str = ""

    def _law(self) -> str:
        return "standard normal" if self.df is None else f"chi-square({self.df})"

    def _lines(self) -> list[str]:
        law = self._law()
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
    name: str, null: str, statistic: float, df: int, basis: str
) -> TestResult:
    """The result of a test that rejects when a chi-square statistic is large."""
    pvalue = float(special.chdtrc(df, statistic))
    return TestResult(name, null, float(statistic), df, pvalue, basis)
