import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def divide_or_zero(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0)
