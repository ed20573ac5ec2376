"""Schaefer's and Fox's models, and whether the data determine them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal, TypedDict

import numpy as np
from scipy.special import stdtrit

from assessment._arrays import Floats
from assessment._frames import QUANTITY_COLUMNS, new_frame
from assessment.messages import MessageJson, phrase
from assessment.results import InsufficientDataError, Notice, Quantity, QuantityJson
from assessment.surplus._verdict import ROUGH_CODES, bounded, cautions, why_not_determined
from assessment.surplus._years import YearTotal, listed_years

if TYPE_CHECKING:
    import pandas as pd

FEWEST_YEARS = 8
"""Years with both catch and effort: twice the model's four parameters."""

_PARAMETERS = 4
_LEAST_ERROR_SD = 0.05  # No survey knows a year's catch per trip better than this.
_MOST_AUTOCORRELATION = 0.8
_LEAST_START = 0.2
# Part of the error is real good and bad years, which a longer series does not average out.
_MSY_MARGIN, _EFFORT_MARGIN = 1.0, 1.5


class FittedYearJson(TypedDict):
    year: int
    cpue_kg: float


class ProfilePointJson(TypedDict):
    msy_kg: float
    misfit: float


class SurplusFitJson(TypedDict):
    model: str
    determined: bool
    r: float | None
    k_kg: float | None
    q: float | None
    first_biomass_share: float | None
    error_sd: float
    rough: bool
    msy_kg: QuantityJson
    effort_at_msy: QuantityJson
    fitted: list[FittedYearJson]
    profile: list[ProfilePointJson]
    warnings: list[MessageJson]


@dataclass(frozen=True, kw_only=True)
class SurplusFit:
    """One model's answer. Unless ``determined``, it has no MSY, and ``warnings`` says why.

    ``r`` is per year, ``q`` per unit of effort, and ``first_biomass_share`` a share of K.
    ``profile`` pairs an MSY (kg) with its misfit, which is 0 at the best fit and 1 where the data
    begin to reject it.
    """

    model: str
    determined: bool = False
    msy_kg: Quantity = field(default_factory=Quantity)
    effort_at_msy: Quantity = field(default_factory=Quantity)
    r: float | None = None
    k_kg: float | None = None
    q: float | None = None
    first_biomass_share: float | None = None
    error_sd: float
    fitted_cpue_kg: Mapping[int, float]
    profile: Sequence[tuple[float, float]]
    warnings: Sequence[Notice] = ()

    @property
    def rough(self) -> bool:
        """Determined, but with the signs that go with most badly wrong answers in simulations."""
        return any(warning.code in ROUGH_CODES for warning in self.warnings)

    def to_json(self) -> SurplusFitJson:
        return {
            "model": self.model,
            "determined": self.determined,
            "r": self.r,
            "k_kg": self.k_kg,
            "q": self.q,
            "first_biomass_share": self.first_biomass_share,
            "error_sd": self.error_sd,
            "rough": self.rough,
            "msy_kg": self.msy_kg.to_json(),
            "effort_at_msy": self.effort_at_msy.to_json(),
            "fitted": [{"year": y, "cpue_kg": kg} for y, kg in self.fitted_cpue_kg.items()],
            "profile": [{"msy_kg": kg, "misfit": misfit} for kg, misfit in self.profile],
            "warnings": [warning.to_json() for warning in self.warnings],
        }

    def to_frame(
        self, rows: Literal["estimates", "years", "profile"] = "estimates"
    ) -> pd.DataFrame:
        """One of the fit's tables, as a data frame whose first column is the ``model``.

        Args:
            rows: ``"estimates"`` gives each ``quantity`` with its ``value``, ``se``, ``lower`` and
                ``upper``, which are NaN where they are not determined. ``"years"`` gives each
                ``year`` with its ``fitted_cpue_kg``. ``"profile"`` gives the ``misfit`` of each
                ``msy_kg`` that was tried.
        """
        if rows == "estimates":
            estimates = {
                "msy_kg": self.msy_kg,
                "effort_at_msy": self.effort_at_msy,
                "r": Quantity(self.r),
                "k_kg": Quantity(self.k_kg),
                "q": Quantity(self.q),
                "first_biomass_share": Quantity(self.first_biomass_share),
            }
            listed = [{"quantity": name, **one.to_json()} for name, one in estimates.items()]
            frame = new_frame(listed).astype(QUANTITY_COLUMNS)
        elif rows == "years":
            frame = new_frame(list(self.fitted_cpue_kg.items()), columns=["year", "fitted_cpue_kg"])
        elif rows == "profile":
            frame = new_frame(list(self.profile), columns=["msy_kg", "misfit"])
        else:
            raise ValueError(f"A fit has no rows of {rows!r}. Use estimates, years or profile.")
        frame.insert(0, "model", self.model)
        return frame


def fit_surplus(
    years: Sequence[YearTotal] | pd.DataFrame, model: Literal["schaefer", "fox"] = "schaefer"
) -> SurplusFit:
    """Fit a production model to consecutive years, by lognormal observation error.

    Biomass moves as B′ = B + r·B·(1 − B/K) − C (Schaefer) or B + r·B·ln(K/B) − C (Fox), and a
    year's CPUE is q·B. MSY is rK/4 at effort r/2q, or rK/e at effort r/q. The first year's biomass
    is estimated, and taken to be no lower than 0.2 K or half of its estimate, whichever is less.
    A year may lack its effort, but not its catch.

    The 95% limits hold every value whose least sum of squares is within t²·s² of the best, with
    n − 4 degrees of freedom. s² is raised by (1 + ρ)/(1 − ρ) if the errors of successive years
    correlate, and a margin is added for good and bad years. MSY is determined if both limits exist
    within a factor of ten and the series is not a one-way trip.

    Checked against de Croos' Negombo and Handala, and against simulated stocks.

    Args:
        years: Consecutive years, each with its catch. A data frame needs the columns ``year``,
            ``catch_kg`` and ``effort``, with NaN for an unknown effort.
        model: ``"schaefer"`` or ``"fox"``.

    Returns:
        The fit. If the years do not determine MSY it has none, and its ``warnings`` say why.

    Raises:
        InsufficientDataError: Fewer than ``FEWEST_YEARS`` have both a catch and an effort.
        ValueError: A year's catch is missing or out of order, or the model is not known.
    """
    from assessment.surplus._descent import EFFORT, MSY, START
    from assessment.surplus._profile import Surface

    years = listed_years(years)
    _check(years, model)
    fox = model == "fox"
    catch_kg = np.array([year.catch_kg for year in years], float)
    cpue_kg = np.array([year.cpue_kg for year in years], float)
    seen = ~np.isnan(cpue_kg)
    unit_kg, unit_effort = float(catch_kg.mean()), float((catch_kg / cpue_kg)[seen].mean())
    scaled = catch_kg / unit_kg, np.log(cpue_kg * unit_effort / unit_kg)
    any_start = Surface(*scaled, fox=fox)
    least_start = min(_LEAST_START, math.exp(any_start.best.point[START]) / 2)
    surface = Surface(*scaled, fox=fox, least_start=least_start)
    best = surface.best
    fitted = surface.log_cpue(best.point)
    allowance = _allowance((scaled[1] - fitted)[seen])
    error_sd = math.sqrt(best.squares / (seen.sum() - _PARAMETERS))
    msy, effort, rate, start = np.exp(best.point).tolist()

    def limits(parameter: int, value: float, margin: float) -> Quantity:
        low, high = (surface.limit(parameter, side, best.squares + allowance) for side in (-1, 1))
        return _widened(Quantity(value, None, low, high), margin * error_sd)

    msy_limits = limits(MSY, msy, _MSY_MARGIN)
    reach = (msy_limits.lower or 0.05) / 1.5, (msy_limits.upper or max(20, msy)) * 1.5
    fit = SurplusFit(
        model=model,
        error_sd=error_sd,
        fitted_cpue_kg={
            year.year: math.exp(log) * unit_kg / unit_effort
            for year, log in zip(years, fitted, strict=True)
        },
        profile=[
            (value * unit_kg, max(squares - best.squares, 0) / allowance)
            for value, squares in surface.profile(*reach)
        ],
    )
    if refusal := why_not_determined(msy_limits, fitted):
        return replace(fit, warnings=[refusal])
    effort_limits = limits(EFFORT, effort, _EFFORT_MARGIN)
    fit = replace(
        fit,
        determined=True,
        msy_kg=msy_limits.scaled(unit_kg),
        effort_at_msy=effort_limits.scaled(unit_effort) if bounded(effort_limits) else Quantity(),
        r=rate,
        k_kg=(math.e if fox else 4) * msy * unit_kg / rate,
        q=rate / (1 if fox else 2) / (effort * unit_effort),
        first_biomass_share=start,
    )
    highest = any_start.limit(MSY, 1, best.squares + allowance) or math.inf
    warnings = cautions(
        fit.msy_kg,
        fit.effort_at_msy,
        rate=rate,
        largest_catch_kg=catch_kg.max(),
        rests_on_start=highest > 1.1 * (msy_limits.upper or 0),
    )
    return replace(fit, warnings=list(warnings))


def _check(years: Sequence[YearTotal], model: str) -> None:
    if model not in ("schaefer", "fox"):
        raise ValueError(f'"{model}" is not a production model. Use "schaefer" or "fox".')
    for offset, year in enumerate(years):
        if year.year != years[0].year + offset or year.catch_kg is None:
            raise ValueError(
                f"The catch of {years[0].year + offset} is missing or out of order. Give "
                "consecutive years, such as longest_run() returns."
            )
    if (usable := sum(bool(year.cpue_kg) for year in years)) < FEWEST_YEARS:
        raise InsufficientDataError(
            "too_few_years",
            phrase(
                "The model needs %(fewest)s years of catch and effort, with no gap in the catch, "
                "and has %(years)s.",
                fewest=FEWEST_YEARS,
                years=usable,
            ),
            remedy=phrase("Keep recording both."),
        )


def _allowance(errors: Floats) -> float:
    """How far the sum of squares may rise within 95% limits."""
    df, squares = len(errors) - _PARAMETERS, float(errors @ errors)
    correlation = float(errors[1:] @ errors[:-1]) / squares if squares else 0.0
    correlation = min(max(correlation, 0), _MOST_AUTOCORRELATION)
    variance = max(squares / df * (1 + correlation) / (1 - correlation), _LEAST_ERROR_SD**2)
    return float(stdtrit(df, 0.975)) ** 2 * variance


def _widened(profiled: Quantity, log_margin: float) -> Quantity:
    value = profiled.value or 1.0
    lower, upper = (
        limit and value * math.exp(side * math.hypot(math.log(limit / value), log_margin))
        for side, limit in ((-1, profiled.lower), (1, profiled.upper))
    )
    return Quantity(value, None, lower, upper)
