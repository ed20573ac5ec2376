"""Choose a reservoir's main stocks and gather what is known of each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from django.db.models import QuerySet, Sum

from assessment.catch import EstimateJson, MonthEstimateJson
from assessment.lengths import maturity_by_stage
from assessment.messages import phrase
from assessment.months import Period
from assessment.priors import Prior
from assessment.results import Notice
from assessment.stock import GIVEN_NAMES, Choices, StockInput
from cedrs.estimates.details import MEASURED_ON
from cedrs.experiments.reading import selection_priors
from cedrs.registry.models import Reservoir, Species, StockParameters
from cedrs.stocks.catches import catch_shares
from cedrs.stocks.effort import nets_counted, trip_efforts
from cedrs.stocks.samples import Sampled, with_samples
from cedrs.surveys.models import Length, LengthSample, State

_MAIN_SHARE = 0.05
_USUAL_STOCKS = 6
# FAO's code for all other freshwater fish. They are a mixture, and no stock.
_OTHER_FISH = "FRF"
_FEMALE = {"F": True, "M": False}


def main_species(reservoir: Reservoir, period: Period, estimate: EstimateJson) -> list[Species]:
    """Species with 5% of the catch or with parameters, then the most measured, to make six."""
    shares = catch_shares(estimate)
    measured: Counter[int] = Counter()
    for fish in (_lengths(reservoir, period), _samples(reservoir, period)):
        accepted: QuerySet[Any] = fish.filter(state=State.ACCEPTED)
        measured.update(dict(accepted.values_list("species").annotate(Sum("count"))))
    described = set(reservoir.stock_parameters.values_list("species", flat=True))
    every = list(Species.objects.exclude(code=_OTHER_FISH))
    main = [s for s in every if s.pk in described or shares.get(s.key, 0) >= _MAIN_SHARE]
    rest = [s for s in every if s.pk in measured and s not in main]
    main += sorted(rest, key=lambda s: -measured[s.pk])[: max(_USUAL_STOCKS - len(main), 0)]
    return sorted(main, key=lambda s: (-shares.get(s.key, 0), -measured.get(s.pk, 0)))


def stock_input(
    reservoir: Reservoir, period: Period, species: Species, estimate: EstimateJson
) -> tuple[StockInput, list[Notice]]:
    lengths = _lengths(reservoir, period).filter(species=species)
    accepted = lengths.filter(state=State.ACCEPTED)
    samples = _samples(reservoir, period).filter(species=species)
    rows = list(_rows(accepted, species, "trip__landing_day__date", "trip__reference"))
    sampled = list(_sampled(samples.filter(state=State.ACCEPTED), species))
    records, trips, notices = with_samples(rows, trip_efforts(reservoir, period, species), sampled)
    retaining = _fish(accepted.filter(trip__gear__lets_large_fish_through=False))
    retaining += sum(sample.row[2] for sample in sampled if sample.gillnet is False)
    gear_is_known = bool(rows) or any(sample.gillnet is not None for sample in sampled)
    known = reservoir.stock_parameters.filter(species=species).first() or StockParameters()
    stock = StockInput(
        species=species.key,
        lengths=records,
        temperature_c=reservoir.temperature_c,
        max_length_cm=species.max_length_cm,
        gillnet_share=1 - retaining / records.fish if records.fish and gear_is_known else None,
        screened=True,
        trips=trips if records.fish else (),
        mesh_counts=nets_counted(reservoir, period),
        catch_kg={
            month["month"]: kg
            for month in estimate["months"]
            if (kg := _species_kg(month, species)) is not None
        },
        priors={one.name: Prior(one.value, one.sd, one.source) for one in species.priors.all()}
        | selection_priors(reservoir, species),
        choices=Choices(
            **{
                field.name: getattr(species if field.name.startswith("spr") else known, field.name)
                for field in fields(Choices)
            }
        ),
        **{
            name: getattr(known, name)
            for name in (*GIVEN_NAMES, "girth_mm_per_cm", "lengths_at_age_cm")
        },
    )
    flagged = sum(_fish(fish.filter(state=State.FLAGGED)) for fish in (lengths, samples))
    return stock, _left_out(flagged) + notices


def _rows(
    accepted: QuerySet[Any], species: Species, day_field: str, *labels: str
) -> Iterator[tuple[Any, ...]]:
    """As ``LengthRecords`` takes them. With several ``labels``, the trip is a tuple of those."""
    columns = (day_field, "length_cm", *labels, "mesh_mm", "sex", "weight_g", "maturity_stage")
    # Sorted by content, so that the order of entry cannot change the resampling.
    rows = sorted(accepted.values_list(*columns).annotate(Sum("count")), key=repr)
    # A stage that is no number, numeral or plain word is left out.
    by_stage = maturity_by_stage(species.mature_from_stage)
    for day, cm, *label, mesh_mm, sex, weight_g, stage, fish in rows:
        trip = label[0] if len(label) == 1 else tuple(label)
        mature = by_stage.get(stage.strip().casefold())
        yield day, cm, fish, trip, mesh_mm, _FEMALE.get(sex), weight_g, mature


def _sampled(accepted: QuerySet[LengthSample], species: Species) -> Iterator[Sampled]:
    for row in _rows(accepted, species, "date", "class_width_cm", "gear__lets_large_fish_through"):
        yield Sampled(row, *row[3])


def _species_kg(month: MonthEstimateJson, species: Species) -> float | None:
    if month["catch_kg"]["value"] is None:
        return None
    catch_kg = month["species"].get(species.key)
    return catch_kg["value"] if catch_kg else 0.0


def _lengths(reservoir: Reservoir, period: Period) -> QuerySet[Length]:
    return Length.objects.filter(
        trip__state__in=MEASURED_ON,
        trip__landing_day__site__reservoir=reservoir,
        trip__landing_day__date__range=period.dates,
    )


def _samples(reservoir: Reservoir, period: Period) -> QuerySet[LengthSample]:
    return reservoir.length_samples.filter(date__range=period.dates)


def _fish(lengths: QuerySet[Any]) -> int:
    return lengths.aggregate(fish=Sum("count"))["fish"] or 0


def _left_out(fish: int) -> list[Notice]:
    if not fish:
        return []
    message = phrase(
        "Fish with an implausible length or weight, left out until an officer rules on them: "
        "%(fish)s.",
        fish=f"{fish:,}",
    )
    return [Notice("lengths_flagged", message)]
