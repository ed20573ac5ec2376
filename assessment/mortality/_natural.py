"""Natural mortality predicted from growth or size. Each formula generalises from other stocks."""

import math


def natural_mortality_pauly(linf_cm: float, k: float, temperature_c: float) -> float:
    """M per year: log₁₀M = −0.0066 − 0.279 log L∞ + 0.6543 log K + 0.4634 log T (Pauly 1980).

    Checked against the values in Athukorala and Amarasinghe (2010).

    Args:
        linf_cm: The asymptotic length L∞, in cm.
        k: The growth coefficient K, per year.
        temperature_c: The mean water temperature T, in °C.
    """
    return 10 ** (
        -0.0066
        - 0.279 * math.log10(linf_cm)
        + 0.6543 * math.log10(k)
        + 0.4634 * math.log10(temperature_c)
    )


def natural_mortality_then(linf_cm: float, k: float) -> float:
    """M per year, with no need of a temperature: M = 4.118·K^0.73·L∞^−0.33 (Then et al. 2015).

    Args:
        linf_cm: The asymptotic length L∞, in cm.
        k: The growth coefficient K, per year.
    """
    return 4.118 * k**0.73 * linf_cm**-0.33


def natural_mortality_ursin(mean_weight_g: float) -> float:
    """M per year from the mean weight of the fish in grams: M = W^(−1/3) (Ursin 1967).

    Mehanna (2004) misprints the power as −1.3. For tilapia this gives a quarter of Pauly's M or
    less, so F and E come out far higher. Checked against the closed form only.

    Args:
        mean_weight_g: The mean weight W of the fish, in g.
    """
    if not mean_weight_g > 0:
        raise ValueError("mean_weight_g must be above 0.")
    return mean_weight_g ** (-1 / 3)


def natural_mortality_at_length(length_cm: float) -> float:
    """M per year at a total length in cm: M = 17.99·L^−0.83 (Pet 1995, chapter 5).

    Pet fitted it to the catch curves of unfished stocks in one reservoir, Tissawewa, with L the
    middle of the lengths in each curve. Checked against his values at 15 and 17 cm.

    Args:
        length_cm: The total length L, in cm.
    """
    if not length_cm > 0:
        raise ValueError("length_cm must be above 0.")
    return 17.99 * length_cm**-0.83
