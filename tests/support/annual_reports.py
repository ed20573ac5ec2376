"""Surveys whose totals can be worked out by hand, and a stand-in for the worker's loop."""

from unittest.mock import patch

from assessment.months import Period
from cedrs.jobs.models import Job
from cedrs.jobs.running import execute_job
from cedrs.reports.producing import request_assessment


def year_of(year):
    return Period.parse(f"{year}-01", f"{year}-12")


YEAR = year_of(2024)


def survey(*waters):
    """Exchange tables for (reservoir, district, area, {year: factor}).

    Each month has 20 fishing days, and days of 10 and 20 trips at a mean of 5 kg × factor, a
    fifth of it snakehead. So a year's catch is 12 × 20 × 15 × 5 = 18,000 kg × factor.
    """
    rows = {
        "reservoirs": ["reservoir,district,area_ha"],
        "fishing_days": ["reservoir,month,fishing_days"],
        "landing_days": ["reservoir,site,date,trips_landed"],
        "trips": ["trip_id,reservoir,site,date,gear"],
        "catches": ["trip_id,species,weight_kg"],
    }
    for name, district, area_ha, factors in waters:
        rows["reservoirs"].append(f"{name},{district},{area_ha}")
        for year, factor in factors.items():
            for month in (f"{year}-{number:02}" for number in range(1, 13)):
                rows["fishing_days"].append(f"{name},{month},20")
                for day, landed in ((f"{month}-05", 10), (f"{month}-20", 20)):
                    rows["landing_days"].append(f"{name},Dam,{day},{landed}")
                    for kg in (3, 5):
                        trip = f"{name[:20]} {day} {kg}"
                        rows["trips"].append(f"{trip},{name},Dam,{day},gillnet")
                        rows["catches"] += [f"{trip},TLM,{kg * factor}", f"{trip},FSS,{factor}"]
    return {table: "\n".join(lines) for table, lines in rows.items()}


def without_layout():
    """Laying out a PDF takes seconds, which only the tests that read one need to spend."""
    return patch(
        "cedrs.reports.pdf.reservoir_pdf",
        lambda run, released_by=None, **_: f"{run.job_id} {released_by}".encode(),
    )


def work():
    while job := Job.objects.filter(state="queued").last():
        execute_job(job.pk)
    assert not Job.objects.filter(state="failed").values_list("message")


def produce(reservoir, period=YEAR, **options):
    job = request_assessment(reservoir=reservoir, period=period, **options)
    work()
    return job.run
