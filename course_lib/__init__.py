"""Helpers for a course on standard errors and tests for financial data.

Every standard error here is the same sandwich. An estimator (`gmm`, `ols`, `mle`)
supplies its moment contributions f and their Jacobian d. A covariance choice (`White`,
`NeweyWest`, ...) turns f into S. `sandwich` makes the covariance from d and S.
"""

from typing import TYPE_CHECKING

from . import _moved
from ._inputs.messages import CourseWarning
from ._numerics.solver import ConvergenceError
from .clusters import Cluster, DriscollKraay
from .covariance import Classical, Cosine, HansenHodrick, NeweyWest, OuterProduct, White
from .datasets import load
from .delta import delta_method, jacobian
from .distance import minimum_distance
from .estimate import Estimate
from .exercises import check
from .factors import fama_macbeth, grs_test, two_pass
from .gmm import gmm
from .likelihood import mle
from .nonlinear import nls
from .reading import read_table
from .regression import ols
from .resampling import (
    IID,
    ByCluster,
    CircularBlock,
    Parametric,
    Residual,
    Stationary,
    Wild,
    bootstrap,
    bootstrap_test,
    jackknife,
)
from .restricted import lm_test, lr_test
from .sandwich import sandwich
from .simulation import monte_carlo
from .tables import table
from .wald import t_test, wald_test

if TYPE_CHECKING:
    from . import plots
    from .plots.style import use_style
else:
    __getattr__ = _moved.find  # matplotlib is slow to import, so figures wait for use

__all__ = [
    "ByCluster",
    "CircularBlock",
    "Classical",
    "Cluster",
    "ConvergenceError",
    "Cosine",
    "CourseWarning",
    "DriscollKraay",
    "Estimate",
    "HansenHodrick",
    "IID",
    "NeweyWest",
    "OuterProduct",
    "Parametric",
    "Residual",
    "Stationary",
    "White",
    "Wild",
    "bootstrap",
    "bootstrap_test",
    "check",
    "delta_method",
    "fama_macbeth",
    "gmm",
    "grs_test",
    "jackknife",
    "jacobian",
    "lm_test",
    "load",
    "lr_test",
    "minimum_distance",
    "mle",
    "monte_carlo",
    "nls",
    "ols",
    "plots",
    "read_table",
    "sandwich",
    "t_test",
    "table",
    "two_pass",
    "use_style",
    "wald_test",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
