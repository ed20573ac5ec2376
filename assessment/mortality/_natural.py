"""Natural mortality predicted from growth. Each formula is a regression over many species."""

import math


def natural_mortality_pauly(linf_cm: float, k: float, temperature_c: float) -> float:
    """M per year: log₁₀M = −0.0066 − 0.279 log L∞ + 0.6543 log K + 0.4634 log T (Pauly 1980).

    Checked against the values in Athukorala and Amarasinghe (2010).
    """
    return 10 ** (
        -0.0066
        - 0.279 * math.log10(linf_cm)
        + 0.6543 * math.log10(k)
        + 0.4634 * math.log10(temperature_c)
    )


def natural_mortality_then(linf_cm: float, k: float) -> float:
    """M per year, with no need of a temperature: M = 4.118·K^0.73·L∞^−0.33 (Then et al. 2015)."""
    return 4.118 * k**0.73 * linf_cm**-0.33
