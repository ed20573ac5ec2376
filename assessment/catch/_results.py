"""What the catch estimator returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from assessment._frames import QUANTITY_COLUMNS, new_frame
from assessment.catch._area import WaterArea
from assessment.catch._shapes import EstimateJson, FiguresJson, MonthEstimateJson, SiteEstimateJson
from assessment.months import Month, Period
from assessment.results import Notice, Quantity

if TYPE_CHECKING:
    import pandas as pd


class Basis(StrEnum):
    """What a month's figures rest on, from the firmest to the weakest."""

    CLOSED = "closed"
    SAMPLED = "sampled"
    FRAME = "frame"
    IMPUTED = "imputed"
    NO_EFFORT = "no_effort"
    NO_DATA = "no_data"


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Catch, effort and catch per trip for some sites and months.

    Attributes:
        catch_kg: The total catch (kg).
        trips: The effort, as the number of trips.
        cpue_kg: The catch per trip (kg).
        species: Each species' catch (kg).
        species_cpue_kg: Each species' catch per trip (kg), over all trips.
        area: The water area that the yields refer to. A single site has none.
        days_sampled: The number of dates on which a site was visited.
        trips_interviewed: The number of interviews behind the figures.
    """

    catch_kg: Quantity
    trips: Quantity
    cpue_kg: Quantity
    species: Mapping[str, Quantity]
    species_cpue_kg: Mapping[str, Quantity]
    area: WaterArea
    days_sampled: int
    trips_interviewed: int

    @property
    def yield_kg_per_ha(self) -> Quantity:
        """The catch over the measured mean area, or else over the area at full supply."""
        return self._per(self.area.for_yield_ha)

    @property
    def yield_kg_per_full_supply_ha(self) -> Quantity:
        """The catch over the area at full supply."""
        return self._per(self.area.full_supply_ha)

    def _per(self, area_ha: float | None) -> Quantity:
        return self.catch_kg.scaled(1 / area_ha) if area_ha else Quantity()

    def to_json(self) -> FiguresJson:
        return {
            "catch_kg": self.catch_kg.to_json(),
            "trips": self.trips.to_json(),
            "cpue_kg": self.cpue_kg.to_json(),
            "yield_kg_per_ha": self.yield_kg_per_ha.to_json(),
            "yield_kg_per_full_supply_ha": self.yield_kg_per_full_supply_ha.to_json(),
            "mean_area_ha": self.area.mean_ha,
            "full_supply_area_ha": self.area.full_supply_ha,
            "days_sampled": self.days_sampled,
            "trips_interviewed": self.trips_interviewed,
            "species": {key: q.to_json() for key, q in self.species.items()},
            "species_cpue_kg": {key: q.to_json() for key, q in self.species_cpue_kg.items()},
        }


@dataclass(frozen=True)
class MonthEstimate:
    """One month's ``figures``, the ``basis`` that they rest on, and its ``fishing_days``."""

    month: Month
    basis: Basis
    fishing_days: int
    figures: Figures

    def to_json(self) -> MonthEstimateJson:
        return {
            "month": str(self.month),
            "basis": self.basis.value,
            "fishing_days": self.fishing_days,
            **self.figures.to_json(),
        }


@dataclass(frozen=True)
class SiteEstimate:
    """One landing site's figures, in ``total`` and for each of its ``months``."""

    site: str
    total: Figures
    months: list[MonthEstimate]

    def to_json(self) -> SiteEstimateJson:
        months = [month.to_json() for month in self.months]
        return {"site": self.site, "total": self.total.to_json(), "months": months}


@dataclass(frozen=True, kw_only=True)
class CatchEstimate:
    """A reservoir's figures for a period, by month and by site.

    Attributes:
        period: The months estimated.
        total: The figures for all sites and months together.
        months: The figures for each month, over all sites.
        sites: The figures for each landing site that the estimate covers.
        register_ratio: The effort that the boat register implies, over the effort estimated.
        warnings: What the estimate assumed, filled in or could not do.
    """

    period: Period
    total: Figures
    months: list[MonthEstimate]
    sites: list[SiteEstimate]
    register_ratio: float | None
    warnings: list[Notice]

    def to_json(self) -> EstimateJson:
        return {
            **self.period.to_json(),
            "warnings": [warning.to_json() for warning in self.warnings],
            "total": self.total.to_json(),
            "register_ratio": self.register_ratio,
            "months": [month.to_json() for month in self.months],
            "sites": [site.to_json() for site in self.sites],
        }

    def to_frame(self, by: str | Sequence[str] = "month") -> pd.DataFrame:
        """The estimate as a tidy data frame, with one figure in each row.

        The rows of one ``quantity`` never overlap, so totals are not mixed with their parts. A
        figure that is unknown is NaN, never zero. pandas skips NaN when it adds, so take a total
        from a coarser frame and not from a sum.

        Args:
            by: What divides the rows: any of ``"site"``, ``"month"`` and ``"species"``. ``()``
                gives the reservoir's totals for the period.

        Returns:
            A column for each of ``by``, with months as YYYY-MM. Then come ``quantity``, ``value``,
            ``se``, the 95% limits ``lower`` and ``upper``, ``basis``, ``days_sampled`` and
            ``trips_interviewed``. The quantities are ``catch_kg``, ``trips``, ``cpue_kg``,
            ``yield_kg_per_ha`` and ``yield_kg_per_full_supply_ha``. A site has no yield, and a
            species has only a catch and a catch per trip. The basis of a whole period is that of
            its weakest month.
        """
        keys = [by] if isinstance(by, str) else list(by)
        if len(set(keys) & {"site", "month", "species"}) < len(keys):
            raise ValueError(f"Cannot divide by {by!r}. Use site, month or species, each once.")
        species = None
        if "species" in keys:
            every = [self.total, *(month.figures for month in self.months)]
            species = list(dict.fromkeys(key for figures in every for key in figures.species))
        rows = [
            {
                **place,
                **labels,
                **quantity.to_json(),
                "days_sampled": figures.days_sampled,
                "trips_interviewed": figures.trips_interviewed,
            }
            for place, figures in self._places(keys)
            for labels, quantity in (
                _of_all_species(figures, with_yield="site" not in keys)
                if species is None
                else _by_species(figures, species)
            )
        ]
        columns = [
            *keys,
            "quantity",
            *QUANTITY_COLUMNS,
            "basis",
            "days_sampled",
            "trips_interviewed",
        ]
        return new_frame(rows, columns=columns).astype(QUANTITY_COLUMNS)

    def _places(self, keys: list[str]) -> Iterator[tuple[dict[str, str], Figures]]:
        whole = SiteEstimate("", self.total, self.months)
        for one in self.sites if "site" in keys else [whole]:
            if "month" in keys:
                for month in one.months:
                    place = {"site": one.site, "month": str(month.month)}
                    yield {**place, "basis": month.basis.value}, month.figures
            else:
                weakest = max((month.basis for month in one.months), key=list(Basis).index)
                yield {"site": one.site, "basis": weakest.value}, one.total


_Labelled = Iterator[tuple[dict[str, str], Quantity]]


def _of_all_species(figures: Figures, *, with_yield: bool) -> _Labelled:
    yield {"quantity": "catch_kg"}, figures.catch_kg
    yield {"quantity": "trips"}, figures.trips
    yield {"quantity": "cpue_kg"}, figures.cpue_kg
    if with_yield:
        yield {"quantity": "yield_kg_per_ha"}, figures.yield_kg_per_ha
        yield {"quantity": "yield_kg_per_full_supply_ha"}, figures.yield_kg_per_full_supply_ha


def _by_species(figures: Figures, species: list[str]) -> _Labelled:
    for key in species:
        for name, listed, whole in (
            ("catch_kg", figures.species, figures.catch_kg),
            ("cpue_kg", figures.species_cpue_kg, figures.cpue_kg),
        ):
            # The listed species add up to the whole, so any other is zero if the whole is known.
            unlisted = Quantity() if whole.value is None else Quantity(0.0)
            yield {"species": key, "quantity": name}, listed.get(key, unlisted)
