"""Choose a reservoir's main stocks and gather what is known of each."""

from __future__ import annotations

from typing import Any

from django.db.models import Q, QuerySet, Sum

from assessment.lengths import LengthRecords
from assessment.months import Period
from assessment.results import Notice
from assessment.stock import StockInput
from cedrs.registry.models import Reservoir, Species
from cedrs.surveys.models import Length, State

_MAIN_SHARE = 0.05
_USUAL_STOCKS = 6


def main_species(reservoir: Reservoir, period: Period, estimate: dict[str, Any]) -> list[Species]:
    """Species with 5% of the catch or with parameters, then the most measured, to make six."""
    total = estimate["total"]
    cpue_kg = {key: quantity["value"] or 0 for key, quantity in total["species_cpue_kg"].items()}
    accepted = _lengths(reservoir, period).filter(state=State.ACCEPTED)
    measured = dict(accepted.values_list("species").annotate(Sum("count")))
    described = set(reservoir.stock_parameters.values_list("species", flat=True))
    every = list(Species.objects.all())
    least_kg = _MAIN_SHARE * sum(cpue_kg.values())
    main = [s for s in every if s.pk in described or 0 < cpue_kg.get(s.key, 0) >= least_kg]
    rest = [s for s in every if s.pk in measured and s not in main]
    main += sorted(rest, key=lambda s: -measured[s.pk])[: max(_USUAL_STOCKS - len(main), 0)]
    return sorted(main, key=lambda s: (-cpue_kg.get(s.key, 0), -measured.get(s.pk, 0)))


def stock_input(
    reservoir: Reservoir, period: Period, species: Species
) -> tuple[StockInput, list[Notice]]:
    lengths = _lengths(reservoir, period).filter(species=species)
    accepted = lengths.filter(state=State.ACCEPTED)
    # Sorted by content, so that the order of entry cannot change the resampling.
    columns = ("trip__landing_day__date", "length_cm", "trip__reference")
    rows = sorted(accepted.values_list(*columns).annotate(Sum("count")))
    records = LengthRecords.from_rows((day, cm, fish, trip) for day, cm, trip, fish in rows)
    retaining = _fish(accepted.filter(trip__gear__lets_large_fish_through=False))
    known = reservoir.stock_parameters.filter(species=species).first()
    stock = StockInput(
        species=species.key,
        lengths=records,
        temperature_c=reservoir.temperature_c,
        max_length_cm=species.max_length_cm,
        gillnet_share=1 - retaining / records.fish if records.fish else None,
        screened=True,
        **{name: getattr(known, name) for name in ("maturity_cm", "linf_cm", "k", "m") if known},
    )
    return stock, _left_out(lengths.filter(state=State.FLAGGED))


def _lengths(reservoir: Reservoir, period: Period) -> QuerySet[Length]:
    return Length.objects.filter(
        Q(trip__state=State.ACCEPTED) | Q(trip__state=State.FLAGGED),
        trip__landing_day__site__reservoir=reservoir,
        trip__landing_day__date__range=period.dates,
    )


def _fish(lengths: QuerySet[Length]) -> int:
    return lengths.aggregate(fish=Sum("count"))["fish"] or 0


def _left_out(flagged: QuerySet[Length]) -> list[Notice]:
    if not (fish := _fish(flagged)):
        return []
    message = (
        f"Fish with an implausible length or weight, left out until an officer rules on them: "
        f"{fish:,}."
    )
    return [Notice("lengths_flagged", message)]
