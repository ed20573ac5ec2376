"""A run's JSON has its declared shapes, whichever release stored it."""

import json

import pytest

from assessment.months import Period
from assessment.scenario import Scenario
from assessment.stock import DiagnosticsJson, SettingsJson, StockInputJson
from cedrs.estimates.shapes import ReservoirFiguresJson
from cedrs.jobs.models import Job
from cedrs.registry.models import Reservoir
from cedrs.stocks.assessing import assess_reservoir
from cedrs.stocks.models import Run
from cedrs.stocks.shapes import RunResultJson, SimulationJson
from cedrs.stocks.simulating import simulate
from tests.support import DATA, RELEASES
from tests.support.commands import run
from tests.support.shapes import assert_shape
from tests.support.stored_releases import stored_database

SHAPES = {
    "settings": SettingsJson,
    "inputs": list[StockInputJson],
    "estimate": ReservoirFiguresJson,
    "result": RunResultJson,
    "diagnostics": list[DiagnosticsJson],
}
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def check_shapes(columns):
    for name, shape in SHAPES.items():
        assert_shape(columns[name], shape)
    # An empty list would fit any shape.
    assert columns["result"]["stocks"][0]["gear_fit"] and columns["result"]["advice"]["options"]


@each_release
def test_the_run_in_a_releases_database(release, tmp_path):
    with stored_database(release, tmp_path) as database:
        [row] = database.execute(f"SELECT {', '.join(SHAPES)} FROM stocks_run")
    check_shapes(dict(zip(SHAPES, map(json.loads, row), strict=True)))


@each_release
@pytest.mark.one_database
@pytest.mark.django_db(transaction=True)
def test_the_run_in_a_releases_backup_which_still_gives_its_own_figures(release):
    run("restore", release / "backup.zip")
    check_shapes(Run.objects.values().get())
    stored = Run.objects.get()
    option = stored.result["advice"]["options"][0]
    again = simulate(stored, Scenario.from_json(option["scenario"]))
    assert_shape(again, SimulationJson)
    assert again["long_term"]["catch"] == pytest.approx(option["long_term"]["catch"], abs=2e-4)


@pytest.mark.one_database
@pytest.mark.django_db(transaction=True)
def test_a_new_run_whose_saved_scenario_a_later_what_if_repeats(fitting_once):
    run("import_data", DATA / "known-stocks")
    reservoir, scenario = Reservoir.objects.get(name="B"), Scenario(min_mesh_mm=102, effort=0.9)
    reservoir.scenarios.create(name="Wider", scenario=scenario.to_json())
    assessed = assess_reservoir(reservoir, Period.parse("2023-01", "2023-12"))
    assessed.job = Job.objects.create(kind="assess", arguments={}, state=Job.State.DONE)
    assessed.save()
    check_shapes(Run.objects.values().get())
    [saved] = Run.objects.get().result["scenarios"]
    again = simulate(assessed, scenario)
    assert {key: again[key] for key in saved["outcome"]} == saved["outcome"]
