"""The JSON of an import, against its types. test_upload_remedies.py has that of an upload."""

import json

import pytest

from cedrs.exchange.files import read_bytes
from cedrs.exchange.findings import MatchJson, UnderstandingJson
from cedrs.exchange.import_transaction import ImportSummaryJson
from cedrs.exchange.importing import import_files, understand
from cedrs.exchange.length_table import LengthSummaryJson, length_table_in
from cedrs.exchange.models import Import, Upload
from cedrs.exchange.options import Matches, Options
from cedrs.exchange.tallies import TallyJson
from cedrs.exchange.uploads.labels import CHOICE_LABELS, CHOICE_VALUES
from cedrs.exchange.uploads.shapes import CHOICE_NAMES, ChoicesJson
from cedrs.exchange.withdrawing import WithdrawalJson, withdraw_import
from tests.support import RELEASES
from tests.support.shapes import assert_shape
from tests.support.stored_releases import stored_database
from tests.support.upload_desk import SHEET, Desk

pytestmark = pytest.mark.one_database

ODD = b"Date,Site,Boat,Species,Weight (kg),Gear\n1/6/2021,Damm,A,Zz,2,Spear"
MATCHED = Options(
    reservoir="Tissawewa", matches=Matches(species={"Zz": "TLM"}, gears={"Spear": "gillnet"})
)


def test_what_was_understood(district):
    seen = understand(read_bytes("a.csv", ODD), options=Options(reservoir="Tissawewa")).to_json()
    assert all(seen.values())
    assert_shape(seen, UnderstandingJson)


def test_an_import_and_its_withdrawal(district):
    summary = import_files(read_bytes("a.csv", ODD), options=MATCHED).to_json()
    assert summary["sheets"][0]["matches"]
    assert_shape(summary, ImportSummaryJson)
    withdraw_import(import_id=summary["import_id"], reason="A slip")
    record = Import.objects.get()
    assert_shape(record.tables, dict[str, TallyJson])
    assert_shape(record.withdrawal, WithdrawalJson)
    assert all("pattern" in one for one in summary["warnings"] + record.withdrawal["warnings"])


def test_a_length_table():
    files = read_bytes("a.csv", b"Length,2021-01-15,2021-02-15\n10,3,0\n12,4,5")
    assert_shape(length_table_in(files, Options()).summary_json(), LengthSummaryJson)


def test_every_choice_of_an_upload(district):
    chosen = {name: next(iter(values)) for name, values in CHOICE_VALUES.items()}
    chosen |= {"reservoir": "Tissawewa", "site": "Dam", "species": "Channa striata"}
    desk = Desk(district.officer).upload(june_csv=SHEET)
    desk.press("check", {"Boat no": "craft"}, **chosen, gear="gillnet", move_trips=True)
    upload = Upload.objects.get()
    assert set(upload.choices) == set(ChoicesJson.__annotations__)
    assert tuple(CHOICE_LABELS) == CHOICE_NAMES
    assert_shape(upload.choices, ChoicesJson)
    assert_shape(upload.matches[0], MatchJson)


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_the_imports_that_a_release_stored(release, tmp_path):
    with stored_database(release, tmp_path) as database:
        rows = database.execute("SELECT tables FROM exchange_import").fetchall()
    assert rows
    for (tables,) in rows:
        assert_shape(json.loads(tables), dict[str, TallyJson])
