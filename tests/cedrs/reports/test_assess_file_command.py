"""No test here may touch the database, which shows that the command stores nothing."""

import pytest
from django.core.management import CommandError

from cedrs.exchange.length_table import read_length_table
from tests.support import codes, pdf_pages, shared
from tests.support.commands import run, run_json


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "lengths.csv").write_text(text)
        return tmp_path / "lengths.csv"

    return write


@pytest.mark.one_database
def test_alba_goes_through(tmp_path):
    pdf = tmp_path / "alba.pdf"
    stock = run_json("assess_file", shared("peer/alba.csv"), "--temperature", 10, "--pdf", pdf)
    assert (stock["fish_measured"], stock["status"]) == (675, "uncertain")
    assert all(stock["classic"][name]["value"] > 0 for name in ("linf_cm", "k", "z", "m"))
    assert "small_samples" in codes(stock["warnings"])
    assert "Total mortality Z" in " ".join(pdf_pages(pdf.read_bytes()))


@pytest.mark.one_database
def test_limits_hold_the_known_growth_of_a_peer_simulation():
    stock = run_json("assess_file", shared("peer/synLFQ5.csv"))
    assert stock["linf_cm"]["lower"] < 80 < stock["linf_cm"]["upper"]
    assert stock["k"]["lower"] < 0.5 < stock["k"]["upper"]
    assert "no_temperature" in codes(stock["warnings"])


@pytest.mark.parametrize(
    ("name", "fish", "width", "samples", "second_date"),
    [("wide", 17_360, 0.5, 56, "2015-02-15"), ("title-row", 2626, 0.3, 5, "1950-07-05")],
)
def test_real_tables_are_read_whole(name, fish, width, samples, second_date):
    read = run_json("assess_file", shared(f"field-data/{name}-length-table.csv"), "--dry-run")
    assert (read["fish"], read["class_width"], len(read["samples"])) == (fish, width, samples)
    assert read["samples"][1]["date"] == second_date


@pytest.mark.parametrize(
    "text",
    [
        "mid_length,2024-01-15,2024-02-15\n10.5,2,\n11.5,0,1\n13.5,1,0",
        "Lower (mm);15/01/2024;15/02/2024\n100;2;-\n110;0;1\n130;1;0",
        "date,mid_length,count\n2024-01-15,10.5,2\n2024-02-15,11.5,1\n2024-01-15,13.5,1",
        "TL cm,Date\n10,2024-01-15\n10.5,2024-01-15\n11.5,2024-02-15\n13,2024-01-15",
    ],
    ids=["wide", "lower limits in mm", "long", "a row per fish"],
)
def test_every_layout_gives_the_same_frequencies(table, text):
    lengths = read_length_table(table(text)).records.by_month(1.0)
    assert lengths.mid_lengths_cm.tolist() == [10.5, 11.5, 12.5, 13.5]
    assert lengths.counts.tolist() == [[2, 0], [0, 1], [0, 0], [1, 0]]


def test_dates_that_could_go_either_way_are_named_and_a_flag_settles_them(table):
    path = table("mid_length,1/6/2021,1/7/2021\n10.5,2,3\n11.5,1,1")
    assumed = run_json("assess_file", path, "--dry-run")
    assert assumed["samples"][0]["date"] == "2021-06-01"
    assert "date_order_assumed" in codes(assumed["warnings"])
    told = run_json("assess_file", path, "--dry-run", "--month-first")
    assert told["samples"][0]["date"] == "2021-01-06"


def test_several_species_are_never_pooled(table):
    path = table("date,species,length_cm\n2024-01-15,TLM,10\n2024-01-15,FSS,40")
    with pytest.raises(CommandError, match=r"FSS, TLM\. Choose one with --species"):
        run("assess_file", path)
    stock = run_json("assess_file", path, "--species", "tlm")
    assert (stock["fish_measured"], stock["status"]) == (1, "insufficient_data")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        ("mid_length,2024-01-15\n10.5,many", 'row 2, column 2024-01-15: "many" is not a number'),
        ("mid_length,2024-01-15\n10.5,-1", "not a possible number of fish"),
        ("mid_length,2024-01-15,Later\n10.5,1,1", '"Later" is not a date'),
        ("mid_length,2024-01-15\n10.5,1\n10.5,2", "row 3: This class is listed twice"),
        ("mid_length,2024-01-15\n10.5,1\n11.5,2\n13.1,2", r"not equally wide \(see 13.1\)"),
        ("mid_length,2024-01-15\n10.5,0", "holds no fish"),
        ("mid_length,2024-01-15,2024-01-15\n10.5,1,1", "heads 2 columns"),
        ("date,tl,n" + "".join(f"\n2024-01-15,12,{n}" for n in range(1, 9)), "serial number"),
    ],
)
def test_a_faulty_table_names_the_place(table, text, message):
    with pytest.raises(CommandError, match=message):
        run("assess_file", table(text))


@pytest.mark.parametrize("option", [("--temperature", "82"), ("--k", "0"), ("--linf", "nan")])
def test_impossible_options_are_refused(table, option):
    with pytest.raises(CommandError, match=f"{option[0]}: .* is impossible"):
        run("assess_file", table(""), *option)


@pytest.mark.parametrize(("title", "width_cm"), [("From 85 mm nets", 1), ("Lengths in mm", 0.1)])
def test_only_a_title_about_the_lengths_gives_their_unit(table, title, width_cm):
    path = table(f"{title}\nmid_length,2024-01-15\n10.5,2\n11.5,1")
    assert read_length_table(path).records.class_width_cm == width_cm
