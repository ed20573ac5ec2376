"""Work back from the largest fish caught to the stock that must have been there."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from assessment.growth import GrowthCurve
from assessment.lengths import LengthFrequency, LengthWeight
from assessment.messages import phrase
from assessment.population._stock import Population
from assessment.results import InsufficientDataError

_FEWEST_CLASSES = 3
# Closer to L∞, length no longer tells age, and one fish would imply a vast stock.
_LONGEST_SHARE_OF_LINF = 0.95
_MOST_NATURAL_LOSS = math.log(1e30)


def cohort_analysis(
    catch: LengthFrequency,
    growth: GrowthCurve,
    *,
    m: ArrayLike,
    terminal_e: float = 0.5,
    plus_group: bool = False,
    weight: LengthWeight | None = None,
    years: float = 1.0,
) -> Population:
    """Jones' length-based cohort analysis: N₁ = (N₂·H + C)·H, with H = e^(M·Δt/2).

    Classes that reach beyond 95% of L∞ are always merged into a plus group.

    The stock is taken to be in a steady state, and each class's catch to fall halfway through it.
    Checked against Pet (1995), Tables 5.6 and 5.7, and with a plus group against TropFishR 1.6.5.

    Args:
        catch: The numbers caught by length class, which are summed over the samples.
        growth: The stock's growth curve.
        m: Natural mortality per year: one number, or one for each class of ``catch``.
        terminal_e: The guessed F/Z of the last class, between 0 and 1.
        plus_group: If true, all fish that enter the last class die in it. If not, some grow out of
            it.
        weight: The length–weight relation. Without it, nothing is given in kg.
        years: The number of years in which ``catch`` was taken.

    Returns:
        Numbers, mortality and biomass for each length class.

    Raises:
        InsufficientDataError: If under 3 classes below 95% of L∞ hold fish, or no fish could live
            to the sizes caught.
    """
    return _rebuild(_jones_mean, catch, growth, m, terminal_e, plus_group, weight, years)


def length_vpa(
    catch: LengthFrequency,
    growth: GrowthCurve,
    *,
    m: ArrayLike,
    terminal_e: float = 0.5,
    plus_group: bool = False,
    weight: LengthWeight | None = None,
    years: float = 1.0,
) -> Population:
    """Like ``cohort_analysis``, but solving the catch equation C = N₂·(F/Z)·(e^(Z·Δt) − 1).

    It stays exact where classes are wide or mortality is high. Checked against a stock with known
    F, integrated forward as a differential equation.

    Args:
        catch: The numbers caught by length class, which are summed over the samples.
        growth: The stock's growth curve.
        m: Natural mortality per year: one number, or one for each class of ``catch``.
        terminal_e: The guessed F/Z of the last class, between 0 and 1.
        plus_group: If true, all fish that enter the last class die in it. If not, some grow out of
            it.
        weight: The length–weight relation. Without it, nothing is given in kg.
        years: The number of years in which ``catch`` was taken.

    Returns:
        Numbers, mortality and biomass for each length class.

    Raises:
        InsufficientDataError: If under 3 classes below 95% of L∞ hold fish, or no fish could live
            to the sizes caught.
    """
    return _rebuild(_exact_mean, catch, growth, m, terminal_e, plus_group, weight, years)


def _jones_mean(leaving: float, caught: float, m: float, span_years: float) -> float:
    natural_deaths = leaving * math.expm1(m * span_years) + caught * math.expm1(m * span_years / 2)
    return natural_deaths / m


def _exact_mean(leaving: float, caught: float, m: float, span_years: float) -> float:
    def mean_number(f: float) -> float:
        return leaving * math.expm1((f + m) * span_years) / (f + m)

    if not caught:
        return mean_number(0.0)
    # With no natural deaths this F would take the catch, and with them a lower one does.
    most_f = math.log1p(caught / leaving) / span_years
    return mean_number(brentq(lambda f: f * mean_number(f) - caught, 0, 1.01 * most_f))


def _rebuild(
    mean_number: Callable[[float, float, float, float], float],
    catch: LengthFrequency,
    growth: GrowthCurve,
    m: ArrayLike,
    terminal_e: float,
    plus_group: bool,
    weight: LengthWeight | None,
    years: float,
) -> Population:
    rates = np.asarray(m, dtype=float)
    if (
        rates.shape not in ((), (len(catch.counts),))
        or not (np.isfinite(rates) & (rates > 0)).all()
    ):
        raise ValueError("m must be above 0: one number, or one per length class.")
    if not (0 < terminal_e < 1 and 0 < years < math.inf):
        raise ValueError("terminal_e must be between 0 and 1, and years above 0.")
    first, last, merged = _classes_used(catch, growth)
    used, plus_group = slice(first, last + 1), plus_group or merged
    fish = catch.fish_per_class / years
    caught = np.append(fish[first:last], fish[last:].sum())
    rates = np.broadcast_to(rates, fish.shape)[used]
    spans = np.diff(growth.age_years(catch.edges_cm))[used]
    if plus_group:
        spans[-1] = math.inf
    if rates[:-1] @ spans[:-1] > _MOST_NATURAL_LOSS:
        raise InsufficientDataError(
            "impossible_survival",
            phrase("At this growth and natural mortality no fish would live to the sizes caught."),
            remedy=phrase("Check K and M, and measure fish in more months."),
        )

    entering, means = np.empty((2, len(caught)))
    last_z = rates[-1] / (1 - terminal_e)
    means[-1] = caught[-1] / (terminal_e * last_z)
    entering[-1] = means[-1] * last_z / -math.expm1(-last_z * spans[-1])
    for i in reversed(range(len(caught) - 1)):
        means[i] = mean_number(entering[i + 1], caught[i], rates[i], spans[i])
        entering[i] = entering[i + 1] + caught[i] + rates[i] * means[i]

    weights_g = None
    if weight:
        each_g = weight.class_weights_g(catch)
        weights_g = np.append(each_g[first:last], np.average(each_g[last:], weights=fish[last:]))
    return Population(
        mid_lengths_cm=catch.mid_lengths_cm[used],
        catch_numbers=caught,
        entering_numbers=entering,
        mean_numbers=means,
        m=rates.copy(),
        mean_weights_g=weights_g,
        plus_group=plus_group,
    )


def _classes_used(catch: LengthFrequency, growth: GrowthCurve) -> tuple[int, int, bool]:
    """The first and last class, and whether the last stands for all fish near or beyond L∞."""
    occupied = np.flatnonzero(catch.fish_per_class)
    datable = int((catch.edges_cm[1:] <= _LONGEST_SHARE_OF_LINF * growth.linf_cm).sum())
    if (occupied < datable).sum() < _FEWEST_CLASSES:
        raise InsufficientDataError(
            "few_length_classes",
            phrase(
                "Fewer than %(fewest)s length classes below L∞ hold fish, so the stock cannot be "
                "rebuilt from its catch.",
                fewest=_FEWEST_CLASSES,
            ),
            remedy=phrase("Measure whole catches, with fish of every size."),
        )
    return int(occupied[0]), min(int(occupied[-1]), datable), bool(occupied[-1] >= datable)
