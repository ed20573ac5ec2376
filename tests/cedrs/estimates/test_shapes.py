import json

import pytest

from assessment.catch.parts import WHOLE, Part
from assessment.months import Period
from cedrs.estimates.details import reservoir_figures
from cedrs.estimates.reading import estimate_reservoir
from cedrs.estimates.shapes import ReservoirEstimateJson, ReservoirFiguresJson
from cedrs.registry.models import Reservoir
from tests.support import RELEASES
from tests.support.shapes import assert_shape
from tests.support.small_survey import SMALL
from tests.support.stored_releases import stored_database

MARCH = Period.parse("2024-03", "2024-03")
EVERY_KIND_OF_RECORD = {
    "landing_days": SMALL["landing_days"] + "\nTissawewa,Dam,2023-03-01,0",
    "frame": "reservoir,site,date,active_craft\nTissawewa,Dam,2024-01-01,9\n",
    "frame_nets": "reservoir,site,date,mesh_mm,pieces\nTissawewa,Dam,2024-01-01,76,40\n",
    "nets": "trip_id,mesh_mm,pieces\na,76,4\n",
    "water_levels": "reservoir,date,area_ha\nTissawewa,2024-03-02,150\n",
}


@pytest.mark.parametrize("part", [WHOLE, Part(gear="gillnet", species="TLM")])
def test_estimates_have_their_declared_shapes(load, part):
    load(**EVERY_KIND_OF_RECORD)
    reservoir = Reservoir.objects.get()
    assert_shape(estimate_reservoir(reservoir, MARCH, part), ReservoirEstimateJson)
    figures = reservoir_figures(reservoir, MARCH, part)
    assert_shape(figures, ReservoirFiguresJson)
    # An empty list would fit any shape.
    assert all(figures[key] for key in ("sites", "gears", "fleet", "lengths", "water"))
    assert figures["change"]["figures"] and figures["meshes"]["interviews"]["by_mesh"]


def test_a_period_without_records_has_the_same_shape(load):
    load()
    figures = reservoir_figures(Reservoir.objects.get(), Period.parse("2020-01", "2020-02"))
    assert_shape(figures, ReservoirFiguresJson)


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_the_runs_of_each_release_have_that_shape(release, tmp_path):
    with stored_database(release, tmp_path) as database:
        runs = database.execute("SELECT estimate FROM stocks_run").fetchall()
    assert runs
    for (estimate,) in runs:
        assert_shape(json.loads(estimate), ReservoirFiguresJson)
