"""What a real assessment stores: its shapes, its messages and its data frames."""

import json
import re
from dataclasses import fields, replace
from functools import cache
from typing import get_type_hints

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from assessment import growth, lengths, mortality, selectivity
from assessment._methods import MethodResults
from assessment.messages import Message, phrase
from assessment.pipeline import assess_stock
from assessment.priors import Prior
from assessment.results import Notice, Quantity
from assessment.status import status_from_exploitation, status_from_spr
from assessment.stock import (
    Choices,
    DiagnosticsJson,
    Settings,
    SettingsJson,
    StockInput,
    StockInputJson,
    StockJson,
)
from tests.simulators.stock_inputs import simulated_stock
from tests.support import codes
from tests.support.shapes import assert_shape

CITATION = "Silva (2001), an unfished tank"
PARTS = ["value", "se", "lower", "upper"]


def fully_measured():
    """Weighed, sexed, staged and aged fish from known meshes, on which every method runs."""
    truth, stock = simulated_stock(0, fish=6000, months=12)
    cm, rng = stock.lengths.lengths_cm, np.random.default_rng(0)
    records = replace(
        stock.lengths,
        female=np.ones(len(cm)),
        weights_g=0.02 * cm**3 * rng.lognormal(0, 0.1, len(cm)),
        mature=(rng.logistic(np.median(cm), 2, len(cm)) < cm).astype(float),
    )
    return replace(
        stock,
        lengths=records,
        lengths_at_age_cm=truth.linf_cm * -np.expm1(-truth.k * np.arange(1, 5)),
        girth_mm_per_cm=8.0,
        catch_kg={f"{trip.date:%Y-%m}": 900.0 for trip in stock.trips},
        priors={"m_over_predicted": Prior(1, 0.1, CITATION)},
    )


def seined():
    _, stock = simulated_stock(0, "seines", fish=3000, months=5)
    return replace(stock, temperature_c=None, maturity_cm=None, priors={})


def misdescribed():
    stock = fully_measured()
    return replace(
        stock,
        linf_cm=12.0,
        k=9.0,
        m=0.1,
        choices=Choices(sex="F"),
        trips=[replace(trip, gillnet=n % 3 > 0) for n, trip in enumerate(stock.trips)],
    )


def too_few():
    stock = seined()
    return replace(stock, lengths=stock.lengths.select(stock.lengths.sample_numbers == 0))


@cache
def assessed(make):
    stock = make()
    return stock, assess_stock(stock, Settings(replicates=25))


each_stock = pytest.mark.parametrize("make", [fully_measured, seined, misdescribed, too_few])


@each_stock
def test_what_is_stored_has_its_declared_shape(make):
    stock, result = assessed(make)
    assert_shape(stock.to_json(), StockInputJson)
    assert_shape(result.to_json(), StockJson)
    assert_shape(result.diagnostics_json(), DiagnosticsJson)


def test_every_method_is_declared_and_stored():
    _, result = assessed(fully_measured)
    declared = get_type_hints(MethodResults)
    assert set(result.methods) == set(declared) <= set(result.diagnostics_json())


def test_no_field_is_forgotten_in_the_json():
    stock, result = assessed(fully_measured)
    for one in (stock, stock.choices, Settings(), result.classic, result.gear_fit):
        assert {field.name for field in fields(one)} - {"diagnostics"} == set(one.to_json())


def test_results_that_no_run_stores_have_their_shapes_too():
    girth = selectivity.Girth(7, 1, 0.05, 0.95)
    sechin = selectivity.SechinCurve(gill=girth, maximum=replace(girth, a=8))
    _, result = assessed(fully_measured)
    rings = growth.back_calculate([10, 20, 30], [1, 2, 3], [[0.9], [1, 1.8], [1, 2]])
    mean_length = mortality.beverton_holt_z(result.lengths, growth.GrowthCurve(60, 0.5))
    assert_shape(selectivity.fleet_curve(sechin, {76: 1}).to_json(), selectivity.FleetCurveJson)
    assert_shape(rings.to_json(), growth.BackCalculationJson)
    assert_shape(mean_length.to_json(), mortality.MeanLengthZJson)
    assert_shape(lengths.LengthWeight(0.02, 3).to_json(), lengths.LengthWeightJson)
    assert_shape(Settings().to_json(), SettingsJson)


def test_a_result_that_a_script_adds_is_stored_under_its_name():
    _, result = assessed(too_few)
    own = replace(result, methods={"mine": Quantity(2.0), "notes": {"by": "hand"}})
    stored = own.diagnostics_json()
    assert (stored["mine"]["value"], stored["notes"]) == (2, {"by": "hand"})


def english_outside_patterns(stored):
    """Every text with words that gettext would not reach, at any depth."""
    if isinstance(stored, list):
        for item in stored:
            yield from english_outside_patterns(item)
    elif isinstance(stored, dict) and "message" in stored:
        assert stored["pattern"] % stored["values"] == stored["message"]
        parts = stored.get("parts", {})
        for name, value in stored["values"].items():
            if name in parts:
                assert parts[name]["message"] == value
                yield from english_outside_patterns(parts[name])
            elif re.search("[a-z]{2}", value):
                yield value
    elif isinstance(stored, dict):
        for name, value in stored.items():
            if wording := stored.get(f"{name}_wording"):
                assert wording["message"] == value
            else:
                yield from english_outside_patterns(value)
    elif isinstance(stored, str) and " " in stored:
        yield stored


@each_stock
def test_every_stored_message_has_a_pattern_and_only_a_citation_stays_as_it_was_given(make):
    stock, result = assessed(make)
    stored = json.loads(json.dumps([stock.to_json(), result.to_json(), result.diagnostics_json()]))
    cited = {CITATION} if stock.priors else set()
    assert set(english_outside_patterns(stored)) == cited
    assert stored[1]["summary_wording"]["code"]


def test_the_stocks_above_reach_nested_messages():
    found = set().union(*(codes(assessed(m)[1].warnings) for m in (seined, misdescribed, too_few)))
    assert {"decided_by_prior", "fit_at_bound", "mixed_gear", "one_sex", "one_season"} <= found
    assert {"given_values_conflict", "short_catch_curve", "too_few_samples"} <= found


def test_a_refusal_keeps_its_remedy_apart_inside_a_warning_and_a_summary():
    [failure] = (w for w in assessed(misdescribed)[1].warnings if w.code == "short_catch_curve")
    assert failure.message.cause.startswith("The classic chain could not run. Fewer than 3")
    assert failure.message.remedy == "Measure more fish, large ones included."
    summary = Message.from_json(assessed(too_few)[1].to_json()["summary_wording"])
    assert summary.code == "too_few_samples"
    assert summary.remedy == "Measure at least 40 fish every month for a year."


def test_a_priors_source_keeps_its_pattern_in_the_stored_input():
    source = phrase("the girth of this stock")
    stock = replace(too_few(), priors={"selection_factor": Prior(0.25, 0.1, source)})
    again = StockInput.from_json(json.loads(json.dumps(stock.to_json())))
    assert again.priors["selection_factor"].source.pattern == source.pattern
    assert again.to_json() == stock.to_json()


@pytest.mark.parametrize(
    ("judge", "limits", "warning", "code"),
    [
        (status_from_spr, (0.1, 0.15, 0.3), "", "spr_below_limit"),
        (status_from_spr, (0.15, 0.3, 0.38), "", "spr_below_target"),
        (status_from_spr, (0.3, 0.45, 0.6), "", "spr_above_target"),
        (status_from_spr, (0.1, 0.3, 0.7), "", "spr_in_doubt"),
        (status_from_spr, (0.3, 0.45, 0.6), "poor_fit", "fit_failed"),
        (status_from_spr, (None, 0.3, None), "", "spr_without_limits"),
        (status_from_exploitation, (0.55, 0.6, 0.7), "", "e_above_half"),
        (status_from_exploitation, (0.4, 0.5, 0.6), "", "e_about_half"),
        (status_from_exploitation, (0.1, 0.2, 0.3), "", "e_below_half"),
        (status_from_exploitation, (0.1, 0.3, 0.7), "", "e_spans_half"),
        (status_from_exploitation, (0.1, 0.2, 0.3), "no_cohorts", "e_in_doubt"),
        (status_from_exploitation, (None, 0.3, None), "", "e_without_limits"),
    ],
)
def test_each_verdict_has_its_code_and_its_patterns(judge, limits, warning, code):
    lower, value, upper = limits
    _, verdict = judge(Quantity(value, 0.1, lower, upper), [Notice(warning, "")])
    assert verdict.code == code
    assert list(english_outside_patterns(verdict.to_json())) == []


def test_the_frame_has_a_row_for_each_quantity():
    _, result = assessed(fully_measured)
    frame = result.to_frame()
    assert list(frame) == ["species", "status", "method", "quantity", *PARTS, "unit"]
    rows = frame.set_index(["method", "quantity"])
    assert rows.index.is_unique
    for method, figures in (("gear_aware", result.gear_fit), ("classic", result.classic)):
        quantities = {n: q for n, q in vars(figures).items() if isinstance(q, Quantity)}
        for name, quantity in quantities.items():
            parts = rows.loc[(method, name), PARTS]
            assert Quantity(*parts) == replace(quantity, df=None)
    assert rows.loc[("classic", "e_max"), "value"] == result.classic.e_max
    units = rows.loc["gear_aware", "unit"]
    assert (units["spr"], units["linf_cm"], units["k"]) == ("share", "cm", "per year")


def test_a_stock_with_too_few_fish_keeps_its_status_in_the_frame_and_gets_no_figures():
    frame = assessed(too_few)[1].to_frame()
    assert frame[["status", "quantity"]].to_numpy().tolist() == [
        ["insufficient_data", "fish_measured"]
    ]
    assert frame["se"].dtype == float


def test_the_methods_tables_line_up_with_their_arrays():
    _, result = assessed(fully_measured)
    methods = result.methods
    curve = result.catch_curve.to_frame().query("used")
    assert -np.polyfit(curve["age_years"], curve["log_fish_per_year"], 1)[0] == approx(
        result.catch_curve.z.value
    )
    assert curve["fitted"].mean() == approx(curve["log_fish_per_year"].mean())
    vpa = methods["length_vpa"]
    assert vpa.to_frame()["biomass_kg"].sum() == approx(vpa.to_json()["total_biomass_kg"])
    assert replace(vpa, mean_weights_g=None).to_frame()["biomass_kg"].isna().all()
    for name in ("response_surface", "k_scan"):
        best = methods[name].best.curve
        at_best = methods[name].to_frame().set_index(["linf_cm", "k"]).loc[best.linf_cm, best.k]
        assert at_best["rn"] == approx(methods[name].best.score.rn)
    for name, rows, columns, values, table in (
        ("isopleths", "lc_over_linf", "e", "relative_yield", methods["isopleths"].yields),
        ("select", "mid_length_cm", "mesh_mm", "expected", methods["select"].expected),
        ("select", "mid_length_cm", "mesh_mm", "count", methods["select"].catches.counts),
    ):
        wide = methods[name].to_frame().pivot(index=rows, columns=columns, values=values)
        assert wide.to_numpy() == approx(table)
    months = methods["recruitment"].to_frame().set_index("month")["percent"]
    assert months.idxmax() == methods["recruitment"].peak_month
    yields = methods["knife_edge"].to_frame().set_index("e")["relative_yield"]
    assert yields.idxmax() == approx(methods["knife_edge"].points.e_max, abs=0.01)
    line = methods["powell_wetherall"]
    points = line.to_frame()
    assert points["fitted_cm"].tolist() == approx(line.slope * (points["cutoff_cm"] - line.linf_cm))
    assert len(methods["gulland_holt"].to_frame()) == 3


def test_back_calculated_lengths_come_by_age():
    rings = growth.back_calculate([10, 20, 30], [1, 2, 3], [[0.7], [1, 1.8], [1, 2]])
    expected = pd.DataFrame({"age_years": [1.0, 2], "mean_length_cm": [9.0, 19], "fish": [3, 2]})
    pd.testing.assert_frame_equal(rings.to_frame(), expected)
