"""Which gear the assessment is about, and its selection by the classic methods."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from assessment._methods import Methods
from assessment.effort import pooled_nets
from assessment.messages import joined, phrase
from assessment.results import Notice
from assessment.selectivity import (
    FleetCurve,
    GillnetCurve,
    MeshCatches,
    best_select,
    fit_holt,
    fleet_curve,
)
from assessment.stock import StockInput

_USUAL_CV = 0.09
_MOST_OTHER_GEAR = 0.25


def of_main_gear(stock: StockInput) -> tuple[StockInput, list[Notice]]:
    """One selection curve cannot describe gillnets and seines, so the lesser kind is left out."""
    records = stock.lengths
    if records.trips is None or not stock.trips or not records.fish:
        return stock, []
    # A trip of unknown gear counts as a gillnet, and as nothing if no gear is known at all.
    kinds = [trip.gillnet for trip in stock.trips]
    retaining = np.append([kind is False for kind in kinds], False)
    retained = retaining[np.minimum(records.trips, len(kinds))]
    share = records.select(retained).fish / records.fish
    main_retains = share > 0.5
    catch_kg = np.array([trip.catch_kg or 0.0 for trip in stock.trips])
    other_kg = catch_kg[retaining[:-1] != main_retains].sum()
    # Gear whose fish nobody measured kills them all the same.
    other = max(min(share, 1 - share), other_kg / catch_kg.sum() if other_kg else 0.0)
    if not other:
        return stock, []
    main = replace(
        stock,
        lengths=records.select(retained == main_retains),
        trips=[
            trip if retains == main_retains else replace(trip, nets=(), catch_kg=None)
            for trip, retains in zip(stock.trips, retaining, strict=False)
        ],
        gillnet_share=0.0 if main_retains else 1.0 if True in kinds else None,
    )
    message = phrase(
        "%(gear)s took %(share)s of the catch or measured fish, which the fit leaves out.",
        gear=phrase("Gillnets or unrecorded gear")
        if main_retains
        else phrase("Gear that holds large fish"),
        share=f"{other:.0%}",
    )
    if other <= _MOST_OTHER_GEAR:
        return main, [Notice("other_gear_left_out", message)] if other >= 0.005 else []
    message = joined([message, phrase("It cannot describe two fisheries at once.")])
    return main, [Notice("mixed_gear", message)]


def classic_selection(
    stock: StockInput, class_width_cm: float, methods: Methods
) -> FleetCurve | None:
    """From SELECT where the fish have meshes, and otherwise from a known factor."""
    if stock.from_gillnets is False:
        return None
    curve = None
    if (catches := _mesh_catches(stock, class_width_cm)) is not None:
        with methods.attempt("holt") as results:
            results["holt"] = fit_holt(catches, fewest_fish=5)
        with methods.attempt("select") as results:
            results["select"] = best_select(catches)
            curve = results["select"].curve
    prior = stock.priors.get("selection_factor")
    if factor := stock.selection_factor or (curve is None and prior and prior.value):
        curve = GillnetCurve(factor, stock.selection_cv or _USUAL_CV)
    nets = stock.mesh_counts or pooled_nets(net for trip in stock.trips for net in trip.nets)
    if curve is None or not nets:
        return None
    with methods.attempt("fleet_selection") as results:
        results["fleet_selection"] = fleet_curve(curve, dict(nets))
    return methods.results.get("fleet_selection")


def _mesh_catches(stock: StockInput, class_width_cm: float) -> MeshCatches | None:
    records = stock.lengths
    if records.meshes_mm is None:
        return None
    known = records.meshes_mm > 0
    lengths_cm, meshes_mm, counts = (
        records.central_lengths_cm[known],
        records.meshes_mm[known],
        records.counts[known],
    )
    if not counts.sum():
        return None
    pieces: dict[float, float] = defaultdict(float)
    catch_kg: dict[float, float] = defaultdict(float)
    for trip in stock.trips:
        if len(trip.nets) == 1 and trip.catch_kg is not None:
            pieces[trip.nets[0][0]] += trip.nets[0][1]
            catch_kg[trip.nets[0][0]] += trip.catch_kg
    measured = {
        mm: float(counts[meshes_mm == mm] @ lengths_cm[meshes_mm == mm] ** 3)
        for mm in np.unique(meshes_mm).tolist()
    }
    effort = None
    if all(catch_kg[mm] and bulk for mm, bulk in measured.items()):
        # Only part of a catch may be measured, so the effort behind these fish is that part of it.
        effort = {mm: pieces[mm] * bulk / catch_kg[mm] for mm, bulk in measured.items()}
    return MeshCatches.from_fish(
        lengths_cm, meshes_mm, counts, class_width_cm=class_width_cm, effort_by_mesh=effort
    )
