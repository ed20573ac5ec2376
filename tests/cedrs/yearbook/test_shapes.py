"""What the yearbook stores and serves has the keys and types that it declares."""

import json

import pytest

from cedrs.jobs.models import Job
from cedrs.yearbook.api.shapes import DistrictsJson, ReleasesJson, ReportsProgressJson, StandingJson
from cedrs.yearbook.models import Draft, YearFigures
from cedrs.yearbook.refreshing import update_now
from cedrs.yearbook.releases import release_run
from cedrs.yearbook.shapes import (
    FindingsJson,
    MonthSamplingJson,
    PartsJson,
    TotalsJson,
    YearSummaryJson,
)
from cedrs.yearbook.summary import Figures, year_summary
from tests.support import RELEASES
from tests.support.annual_reports import produce, survey, without_layout, year_of
from tests.support.district import logged_in
from tests.support.shapes import assert_shape
from tests.support.stored_releases import stored_database

COLUMNS = {
    Draft: {"totals": TotalsJson, "parts": PartsJson, "findings": FindingsJson},
    YearFigures: {"totals": TotalsJson, "parts": PartsJson, "sampling": list[MonthSamplingJson]},
}


@pytest.mark.django_db(transaction=True)
def test_stored_figures_and_the_answers_of_the_api_have_their_shapes(district, load):
    load(survey(("Tissawewa", "Hambantota", 200, {2023: 3, 2024: 1}), ("Stray", "", "", {})))
    with without_layout():
        older, newer = (produce(district.reservoir, year_of(year)) for year in (2023, 2024))
        release_run(run=older, user=district.officer)
    update_now(year_summary(2024, figures=Figures.RECORDS))
    for model, shapes in COLUMNS.items():
        assert model.objects.exists()
        for column, shape in shapes.items():
            assert_shape(list(model.objects.values_list(column, flat=True)), list[shape])

    Job.objects.filter(run=newer).update(state="failed", message="It failed.")
    place, home = f"reservoirs/{older.reservoir_id}/", district.officer.district_id
    answers = {
        **{f"yearbook/?figures={kind}": YearSummaryJson for kind in Figures},
        f"yearbook/?district={home}&year=2020": YearSummaryJson,
        "districts/": DistrictsJson,
        **{f"districts/{home}/reports/?year={y}": ReportsProgressJson for y in (2023, 2024)},
        f"{place}releases/": ReleasesJson,
        f"{place}assessments/{newer.job_id}/release/": StandingJson,
    }
    client = logged_in(district.administrator)
    for path, shape in answers.items():
        assert_shape(client.get(f"/api/v1/{path}").json(), shape)


@pytest.mark.one_database
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_the_rows_of_each_release_have_them_too(release, tmp_path):
    with stored_database(release, tmp_path) as database:
        assert database.execute("SELECT 1 FROM yearbook_draft").fetchall()
        for model, shapes in COLUMNS.items():
            for column, shape in shapes.items():
                for (stored,) in database.execute(f"SELECT {column} FROM {model._meta.db_table}"):
                    assert_shape(json.loads(stored), shape)
