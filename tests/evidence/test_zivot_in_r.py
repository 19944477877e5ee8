"""Chapter 8 says that Zivot's low bootstrap figures come from his seed. R shows it."""

import shutil
import subprocess
from pathlib import Path

import pytest

import course_lib as cl

CHAPTER = Path(__file__).parents[2] / "notebooks" / "08_bootstrap.py"
SCRIPT = """
risks <- function(x, rows) {
  r <- x[rows]
  q <- function(r) mean(r) + sd(r) * qnorm(0.05)
  c(-1e5 * q(r), (mean(r) - 0.03 / 12) / sd(r), 1e5 * (1 - exp(q(log1p(r)))))
}
x <- scan("msft.txt", quiet = TRUE)
set.seed(123)
cat(apply(boot::boot(x, risks, R = 999)$t, 2, sd))
"""


def test_his_seed_gives_his_figures_and_the_chapter_quotes_them(tmp_path):
    load = ["Rscript", "-e", "library(boot)"]
    if not shutil.which("Rscript") or subprocess.run(load).returncode:
        pytest.skip("needs R, with the package boot")
    returns = cl.load("stocks").loc["1998-02":"2012-05", "msft"]
    returns.to_csv(tmp_path / "msft.txt", header=False, index=False)
    (tmp_path / "run.R").write_text(SCRIPT)
    printed = subprocess.check_output(["Rscript", "run.R"], cwd=tmp_path, text=True)
    normal, sharpe, log_normal = map(float, printed.split())

    # Ours are a dollar higher. Another seed would move them by about 30.
    published = pytest.approx([1244, 0.0739, 1223], rel=2e-3)
    assert [normal, sharpe, log_normal] == published
    quoted = f"gives {normal:,.0f}, {sharpe:.4f} and {log_normal:,.0f} on our data"
    assert quoted in CHAPTER.read_text(encoding="utf-8")
