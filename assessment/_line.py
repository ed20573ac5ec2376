"""A least-squares line. SciPy's takes far longer, and the bootstrap fits hundreds."""

import math
from typing import NamedTuple

import numpy as np

from assessment._arrays import Floats


class Line(NamedTuple):
    intercept: float
    slope: float
    slope_se: float


def fit_line(x: Floats, y: Floats) -> Line:
    """x must hold two or more different values."""
    x_mean, y_mean = x.mean(), y.mean()
    dx, dy = x - x_mean, y - y_mean
    spread = dx @ dx
    slope = dx @ dy / spread
    residuals = dy - slope * dx
    slope_se = math.sqrt(residuals @ residuals / max(len(x) - 2, 1) / spread)
    return Line(float(y_mean - slope * x_mean), float(slope), slope_se)


def slope_or_zero(x: Floats, y: Floats) -> float:
    """0 where x does not vary."""
    if len(x) < 2 or np.allclose(x, x[0], rtol=1e-9):
        return 0.0
    return fit_line(x, y).slope
