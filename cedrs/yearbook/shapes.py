"""The JSON that drafts and year figures store, and that of a year's summary."""

from typing import NotRequired, TypedDict

from assessment.messages import MessageJson
from assessment.results import QuantityJson

PackedQuantityJson = list[float | None]
"""The fields of a ``Quantity`` in order: value, se, lower, upper and degrees of freedom."""


class TotalsJson(TypedDict):
    """``totals`` of a draft or of year figures. ``yield_area_ha`` is the area behind the yield."""

    catch_kg: PackedQuantityJson
    trips: PackedQuantityJson
    yield_kg_per_ha: PackedQuantityJson
    yield_area_ha: float | None
    simulated: bool


class PartsJson(TypedDict):
    """``parts`` of a draft or of year figures: the catch in kg by month and by species.

    Each species is a list of its key, its name and its catch. Read them with ``species_catches``.
    """

    months: list[PackedQuantityJson]
    species: list[list[str | PackedQuantityJson]]


class MonthSamplingJson(TypedDict):
    """An item of ``YearFigures.sampling``. ``state`` is a key of ``SAMPLING_WORDS``."""

    month: str
    state: str
    days_sampled: int
    awaiting_review: int


class BriefAdviceJson(TypedDict):
    action: str | None
    min_mesh_mm: float | None
    headline: str | None
    headline_wording: NotRequired[MessageJson]


class StockStatusJson(TypedDict):
    name: str
    status: str


class FindingsJson(TypedDict):
    """``Draft.findings``. ``job`` is the id of the assessment's job."""

    job: str
    advice: BriefAdviceJson
    stocks: list[StockStatusJson]


class DistrictJson(TypedDict):
    id: int
    name: str


class YearTotalJson(TypedDict):
    """The sum over some reservoirs, with how much it covers and the names of those it lacks."""

    catch_kg: QuantityJson
    catch_kg_with_limits: QuantityJson
    trips: QuantityJson
    yield_kg_per_ha: QuantityJson
    yield_area_ha: float
    reservoirs: int
    reservoirs_covered: int
    area_ha: float
    area_covered_ha: float
    without_total: list[str]
    without_limits: list[str]
    without_area: list[str]


class DistrictTotalJson(TypedDict):
    """The reservoirs of no district have a total with no ``id`` or ``name``."""

    id: int | None
    name: str | None
    total: YearTotalJson


class MonthCatchJson(TypedDict):
    month: str
    catch_kg: QuantityJson


class SpeciesCatchJson(TypedDict):
    code: str | None
    scientific_name: str
    share: float
    catch_kg: QuantityJson


class CatchChangeJson(TypedDict):
    """From the year before, over the number of ``reservoirs`` that have a total in both years."""

    reservoirs: int
    difference_kg: QuantityJson
    share: float | None
    exceeds_error: bool | None


class YearCatchJson(TypedDict):
    year: int
    catch_kg: QuantityJson


class TrendYearJson(YearCatchJson):
    reservoirs_covered: int
    area_covered_ha: float
    change: CatchChangeJson | None


class SteadySeriesJson(TypedDict):
    """The catch of the number of ``reservoirs`` that have a total in all these ``years``."""

    reservoirs: int
    years: list[YearCatchJson]


class TrendJson(TypedDict):
    years: list[TrendYearJson]
    steady: SteadySeriesJson


class ReportJson(TypedDict):
    """``state`` is a ``ReportState``. While ``checking``, newer records may yet change it."""

    job: str
    state: str
    checking: bool
    released_by: str | None
    released_at: str | None


class ReservoirYearJson(TypedDict):
    """A simulated reservoir is ``left_out`` of any total that holds a real one."""

    id: int
    name: str
    district: str | None
    area_ha: float | None
    simulated: bool
    left_out: bool
    updating: bool
    outdated: bool
    catch_kg: QuantityJson
    trips: QuantityJson
    yield_kg_per_ha: QuantityJson
    change: CatchChangeJson | None
    report: ReportJson | None
    release: ReportJson | None
    advice: BriefAdviceJson | None
    stocks: list[StockStatusJson]
    sampling: list[MonthSamplingJson] | None


class RankedReservoirJson(ReservoirYearJson):
    reasons: list[MessageJson]
    rank: int


class YearSummaryJson(TypedDict):
    """What ``year_summary`` returns. Without a ``district``, it is the nation's."""

    year: int
    first_year: int
    figures: str
    district: DistrictJson | None
    simulated: bool
    updating: bool
    total: YearTotalJson
    districts: list[DistrictTotalJson]
    months: list[MonthCatchJson]
    species: list[SpeciesCatchJson]
    trend: TrendJson
    attention_rule: str
    attention_rule_wording: NotRequired[MessageJson]
    reservoirs: list[RankedReservoirJson]
    warnings: list[MessageJson]
