"""The likelihood of SELECT, for a table of meshes and for experimental panels alike."""

from __future__ import annotations

import math

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax, stdtrit

from assessment._arrays import Floats
from assessment.messages import phrase
from assessment.results import InsufficientDataError, Quantity

# Beyond this SD over the optimum a curve is too flat for its peak to mean anything.
WIDEST_CV = 1.0


def fit_multinomial(
    counts: Floats, terms: Floats, offsets: Floats
) -> tuple[Floats, Floats, Floats]:
    """The coefficients, their covariance, and the log share of each cell in its row."""
    # The raw terms are nearly collinear, so search along orthogonal ones of unit size.
    centred = (terms - terms.mean(axis=1, keepdims=True)).reshape(-1, 2)
    to_raw = np.linalg.inv(np.linalg.qr(centred, mode="r")) * math.sqrt(counts.size)
    x = (centred @ to_raw).reshape(terms.shape)
    observed = counts / counts.sum()
    by_row = observed.sum(axis=1, keepdims=True)

    def loss(beta: Floats) -> tuple[float, Floats]:
        logs = log_softmax(x @ beta + offsets, axis=1)
        return -(observed * logs).sum(), np.tensordot(by_row * np.exp(logs) - observed, x)

    def hessian(beta: Floats) -> Floats:
        shares = np.exp(log_softmax(x @ beta + offsets, axis=1))
        apart = x - (shares[..., None] * x).sum(axis=1, keepdims=True)
        return np.einsum("lm,lmi,lmj->ij", by_row * shares, apart, apart)

    options = {"gtol": 1e-9}
    beta = minimize(loss, [0, 0], jac=True, hess=hessian, method="trust-exact", options=options).x
    information = counts.sum() * hessian(beta)
    if np.linalg.matrix_rank(information, rtol=1e-10) < 2:
        raise no_pattern()
    covariance = to_raw @ np.linalg.inv(information) @ to_raw.T
    return to_raw @ beta, covariance, log_softmax(x @ beta + offsets, axis=1)


def factor_and_spread(beta: Floats, shape: str) -> tuple[float, float, Floats]:
    """The factor and spread that these coefficients mean, and the gradients of their logs."""
    b1, b2 = beta.tolist()
    if shape == "lognormal":
        if b2 * WIDEST_CV**2 < 1 or abs(b1 / b2) > 20:
            raise no_pattern()
        return math.exp(b1 / b2), b2**-0.5, np.array([[1 / b2, -b1 / b2**2], [0, -0.5 / b2]])
    if b1 <= 0 or b2 <= 0:
        raise no_pattern()
    sign = -1 if shape == "fixed_spread" else 1
    return (
        (b1 / b2) ** sign,
        math.sqrt(b2) / b1,
        np.array([[sign / b1, -sign / b2], [-1 / b1, 0.5 / b2]]),
    )


def positive_quantity(value: float, log_se: float, df: int) -> Quantity:
    factor = math.exp(stdtrit(df, 0.975) * log_se)
    return Quantity(value, value * log_se, value / factor, value * factor, df)


def no_pattern() -> InsufficientDataError:
    return InsufficientDataError(
        "no_selection_pattern",
        phrase("Larger meshes did not clearly catch larger fish, so no selection curve fits."),
        remedy=phrase("Check the recorded meshes, and measure more fish from each."),
    )
