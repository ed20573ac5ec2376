import io
import json
from copy import deepcopy
from itertools import count

import pytest
from django.core.management import call_command

from assessment.pipeline import assess_stock
from cedrs.exchange.importing import import_folder
from tests.field_support import Device, logged_in, make_district
from tests.support import codes

SMALL = {
    "reservoirs": "reservoir,district,area_ha\nTissawewa,Hambantota,200",
    "fishing_days": "reservoir,month,fishing_days\nTissawewa,2024-03,20",
    "landing_days": """reservoir,site,date,trips_landed
        Tissawewa,Dam,2024-03-01,10
        Tissawewa,Dam,2024-03-15,5""",
    "trips": """trip_id,reservoir,site,date,gear
        a,Tissawewa,Dam,2024-03-01,gillnet
        b,Tissawewa,Dam,2024-03-01,gillnet
        c,Tissawewa,Dam,2024-03-15,cast net
        d,Tissawewa,Dam,2024-03-15,""",
    "catches": "trip_id,species,weight_kg\na,TLM,2.5\na,FSS,3.5\nc,TLM,8\nd,TLM,12",
    "lengths": "trip_id,species,length_cm,count\na,TLM,15.5,2\na,TLM,17,\na,TLM,17,",
}
"""By hand: days of 30 and 50 kg over 20 fishing days make 800 kg."""


@pytest.fixture
def folder(tmp_path):
    """Write the small data set with some tables replaced, or left out with None."""
    numbers = count()

    def write(base=SMALL, **tables):
        path = tmp_path / f"set-{next(numbers)}"
        path.mkdir()
        for name, content in (base | tables).items():
            if content is not None:
                encoded = content if isinstance(content, bytes) else content.encode()
                (path / f"{name}.csv").write_bytes(encoded)
        return path

    return write


@pytest.fixture
def load(db, folder):
    return lambda base=SMALL, **tables: import_folder(folder(base, **tables))


_fits = {}


@pytest.fixture
def fitting_once(monkeypatch):
    """Tests with this fixture share the real fit of an input, which would come out the same."""

    def assess(stock, settings, **options):
        key = json.dumps([stock.to_json(), settings.to_json()])
        if key not in _fits:
            _fits[key] = assess_stock(stock, settings, **options)
        return deepcopy(_fits[key])

    monkeypatch.setattr("cedrs.stocks.assessing.assess_stock", assess)


def run(*arguments):
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output, stderr=io.StringIO())
    return output.getvalue()


def run_json(*arguments):
    return json.loads(run(*arguments, "--format", "json"))


def scope(reservoir="Tissawewa", first="2024-03", last="2024-03"):
    return "--reservoir", reservoir, "--from", first, "--to", last


def march_kg():
    return run_json("estimate", *scope())[0]["total"]["catch_kg"]["value"]


@pytest.fixture
def district(db):
    return make_district()


@pytest.fixture
def tablet(district):
    return Device(district.enumerator, district.site)


@pytest.fixture
def other_tablet(district):
    return Device(district.colleague, district.site)


@pytest.fixture
def office(district):
    return logged_in(district.officer)


def march_warnings():
    return codes(run_json("estimate", *scope())[0]["warnings"])


def rule(office, head, action, reason="", **more):
    """Press a button on a record's page."""
    kind = {"landingday": "count", "framesurvey": "frame", "trip": "trip"}[head._meta.model_name]
    url = f"/records/{kind}/{head.pk}/"
    stamp = office.get(url).context["stamp"]
    return office.post(url, {"stamp": stamp, "action": action, "reason": reason} | more)


def as_shown(response, **changes):
    """What a browser would post from a page's form, with some fields typed over."""
    form = response.context["form"]
    rows = getattr(form, "rows", None)
    forms = [form, rows.management_form, *rows] if rows else [form]
    values = {field.html_name: field.value() for one in forms for field in one}
    hidden = {name: response.context.get(name) for name in ("stamp", "key")}
    posted = values | hidden | {name.replace("__", "-"): text for name, text in changes.items()}
    return {
        name: value for name, value in posted.items() if value is not None and value is not False
    }


def correct(office, kind, head, **changes):
    url = f"/records/{kind}/{head.pk}/correct/"
    return office.post(url, as_shown(office.get(url), **{"reason": "Checked"} | changes))
