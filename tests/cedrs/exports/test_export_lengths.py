import csv

import pytest
from django.core.management import CommandError

from cedrs.registry.models import Species
from tests.support.commands import run, run_json

TRIPS = """trip_id,reservoir,site,date,gear,review
    a,Tissawewa,Dam,2024-03-01,gillnet,
    b,Tissawewa,Dam,2024-03-21,gillnet,
    c,Tissawewa,Dam,2025-01-15,gillnet,
    d,Tissawewa,Dam,2025-01-15,gillnet,rejected"""
LENGTHS = """trip_id,species,length_cm,count
    a,TLM,15,2
    a,TLM,15.5,1
    a,FSS,30,1
    b,TLM,18,1
    b,TLM,232,1
    c,TLM,16,5
    d,TLM,17,9"""
CATCHES = "trip_id,species,weight_kg\na,TLM,2\na,FSS,1\nb,TLM,2\nc,TLM,2\nd,TLM,2"
SAMPLES = "reservoir,date,species,length_cm,count,class_width_cm\n"


@pytest.fixture
def exported(load, tmp_path):
    load(trips=TRIPS, lengths=LENGTHS, catches=CATCHES)

    def export(*options, species="TLM"):
        where = ("--reservoir", "Tissawewa", "--species", species)
        run("export_lengths", path := tmp_path / "lfq.csv", *where, "--overwrite", *options)
        return list(csv.reader(path.read_text("ascii").splitlines()))

    return export


def test_tropfishr_gets_every_class_and_a_column_for_each_month(exported, tmp_path):
    # March's four fish are three of the 1st and one of the 21st. The 232 cm fish is flagged.
    assert exported("--class-width", 1) == [
        ["midLengths", "2024-03-06", "2025-01-15"],
        ["15.5", "3", "0"],
        ["16.5", "0", "5"],
        ["17.5", "0", "0"],
        ["18.5", "1", "0"],
    ]
    read = run_json("assess_file", tmp_path / "lfq.csv", "--dry-run")
    assert (read["fish"], read["class_width"]) == (9, 1)
    assert read["samples"] == [{"date": "2024-03-06", "fish": 4}, {"date": "2025-01-15", "fish": 5}]
    assert exported("--from", "2025-01", "--to", "2025-12")[0] == ["midLengths", "2025-01-15"]


def test_lbspr_gets_years_and_classes_from_zero_to_beyond_linf(exported, load, tmp_path):
    load({"stocks": "reservoir,species,linf_cm\nTissawewa,TLM,44"})
    header, *rows = exported("--layout", "lbspr", "--class-width", 2)
    assert header == ["midLengths", "2024", "2025"]
    assert [float(row[0]) for row in rows] == list(range(1, 2 * len(rows), 2))
    assert float(rows[-1][0]) > 44
    filled = [row for row in rows if row[1:] != ["0", "0"]]
    assert filled == [["15", "3", "0"], ["17", "0", "5"], ["19", "1", "0"]]
    read = run_json("assess_file", tmp_path / "lfq.csv", "--dry-run")
    assert read["samples"] == [{"date": "2024-07-01", "fish": 4}, {"date": "2025-07-01", "fish": 5}]


def test_grouped_fish_keep_their_classes_where_the_program_allows(exported, load):
    rows = "Tissawewa,2024-05-02,TLN,10.1,6,0.3\nTissawewa,2024-05-02,TLN,10.7,3,0.3"
    load({"length_samples": SAMPLES + rows})
    assert exported(species="TLN")[1:] == [["10.25", "6"], ["10.55", "0"], ["10.85", "3"]]
    shared = exported("--class-width", 0.1, species="TLN")
    assert shared[1:4] == [["10.15", "2"], ["10.25", "2"], ["10.35", "2"]]
    for_lbspr = exported("--layout", "lbspr", species="TLN")
    assert [row for row in for_lbspr[1:] if row[1] != "0"] == [["10.5", "9"]]


def test_a_stray_fish_of_a_round_length_does_not_widen_the_classes(exported, load):
    rows = "Tissawewa,2024-03-01,FSS,28,20,1\nTissawewa,2024-03-01,FSS,29,30,1"
    load({"length_samples": SAMPLES + rows})
    assert exported(species="FSS")[1:] == [["28.5", "20"], ["29.5", "30"], ["30.5", "1"]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--layout", "lbspr", "--class-width", 0.3], "steps of 0.25"),
        (["--class-width", "nan"], "from 0.1 to 50"),
        (["--from", "2024-01"], "both --from and --to"),
        (["--from", "2020-01", "--to", "2020-12"], "No accepted lengths"),
    ],
)
def test_bad_choices_are_named(exported, options, message):
    with pytest.raises(CommandError, match=message):
        exported(*options)


def test_the_page_gives_the_same_table(exported, office, district):
    query = {"reservoir": district.reservoir.pk, "layout": "lbspr"}
    query["species"] = Species.objects.get(code="TLM").pk
    response = office.get("/downloads/lengths/", query)
    assert list(csv.reader(response.text.splitlines())) == exported("--layout", "lbspr")
    assert "Tissawewa-TLM-lbspr.csv" in response["Content-Disposition"]
    refused = office.get("/downloads/lengths/", query | {"first": "2024-05", "last": "2024-01"})
    assert "the earlier first" in refused.text
