"""The JSON that the forecast gives, and that a run stores.

Importing this package loads numba, so the web apps import these under ``TYPE_CHECKING``.
"""

from typing import Literal, NotRequired, TypedDict

from assessment.messages import MessageJson
from assessment.results import QuantityJson
from assessment.scenario import ScenarioJson
from assessment.sentences import SentenceJson, SpeciesNamesJson

Action = Literal["raise_mesh", "enforce_mesh", "cut_effort", "no_change", "not_enough_evidence"]


class RatiosJson(TypedDict):
    """Each figure as a multiple of today's."""

    catch: QuantityJson
    cpue: QuantityJson
    biomass: QuantityJson
    spawning_biomass: QuantityJson


class YearRatiosJson(RatiosJson):
    """``year`` counts from 1, the year in which the change is made."""

    year: int


class WaitJson(QuantityJson):
    """The year from which something holds for good: 1 if it always did, and null for never.

    ``chance`` is the share of the draws in which it comes to hold at all.
    """

    chance: float


class CourseJson(TypedDict):
    """What follows a change, for one stock or for all together.

    ``mean_catch`` is over ``years``, and ``largest_loss`` is a share of today's catch.
    """

    years: list[YearRatiosJson]
    long_term: RatiosJson
    mean_catch: QuantityJson
    largest_loss: QuantityJson
    years_to_recover: WaitJson
    years_to_repay: WaitJson


class StockOutcomeJson(SpeciesNamesJson, CourseJson):
    """One stock under a scenario. ``spr`` is its spawning potential ratio in the long term."""

    catch_share: float
    spr_limit: float
    spr_today: QuantityJson
    spr: QuantityJson


class OutcomeJson(CourseJson):
    """All simulated stocks under a scenario. ``nets`` are pairs of mesh (mm) and share."""

    scenario: ScenarioJson
    nets: list[list[float]]
    catch_share: float
    stocks: list[StockOutcomeJson]
    warnings: list[SentenceJson]


class DescribedOutcomeJson(OutcomeJson):
    """An outcome with its cost in words, and the simulated stocks' yearly catch of today."""

    today_catch_kg: float | None
    sentences: list[SentenceJson]


class SensitivityJson(TypedDict):
    """One stock's outcome with ``value`` multiplied by ``factor``, or at its medians if null."""

    species: str | None
    value: str | None
    factor: float
    first_year_catch: float
    long_term_catch: float
    spr: float


class IsoplethsJson(TypedDict):
    """Long-term figures, in tables with a row per minimum mesh and a column per effort."""

    min_mesh_mm: list[float]
    effort: list[float]
    catch: list[list[float]]
    cpue: list[list[float]]
    spr_over_limit: list[list[float]]


class OptionJson(TypedDict):
    """The outcome, in brief, of a change that the advice weighed. ``spr`` is by species."""

    scenario: ScenarioJson
    long_term: RatiosJson
    mean_catch: QuantityJson
    years_to_recover: WaitJson
    years_to_repay: WaitJson
    first_year: YearRatiosJson
    spr: dict[str | None, QuantityJson]


class BandaraMeshJson(TypedDict):
    """The mesh that best catches the classic chain's best length at first capture."""

    species: str | None
    best_lc_cm: QuantityJson
    mesh_mm: QuantityJson
    nearest_on_sale_mm: float | None


class AdviceJson(TypedDict):
    """A reservoir's advice. ``headline`` is the first of ``sentences``, and ``summary`` is all.

    ``effort``, ``limiting_species`` and ``outcome`` are null if no change is advised. Release
    0.1.0 stored no wording beside the headline and the summary.
    """

    action: Action
    min_mesh_mm: float | None
    effort: float | None
    limiting_species: str | None
    headline: str
    headline_wording: NotRequired[MessageJson]
    summary: str
    summary_wording: NotRequired[MessageJson]
    sentences: list[SentenceJson]
    legal_mesh_mm: float | None
    share_below_legal: float | None
    nets: list[list[float]]
    bandara: list[BandaraMeshJson]
    outcome: DescribedOutcomeJson | None
    sensitivity: list[SensitivityJson]
    options: list[OptionJson]
    isopleths: IsoplethsJson | None
