import json
from copy import deepcopy
from itertools import count

import pytest

from assessment.pipeline import assess_stock
from cedrs.exchange.importing import import_folder
from cedrs.field.models import Submission
from cedrs.jobs.models import Job
from cedrs.registry.models import StockParameters
from cedrs.stocks.models import Run
from cedrs.surveys.models import FrameNet, Trip
from tests.support.commands import run, scope
from tests.support.device import Device
from tests.support.district import logged_in, make_district
from tests.support.route_rules import AREAS
from tests.support.small_survey import SMALL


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


CRAFT = "Nimal's canoe"


@pytest.fixture
def world():
    """A district with something behind every route, and the text for each placeholder."""
    district = make_district()
    tablet = Device(district.enumerator, district.site)
    trip = tablet.trip(craft=CRAFT, lengths=[{"species": "TLM", "length_cm": 95}])
    frame = tablet.record("frame", active_craft=9, nets=[{"mesh_mm": 3, "pieces": 1}])
    clash = trip | {"content": trip["content"] | {"crew": 2}, "comment": CRAFT}
    tablet.send(trip, clash, frame, tablet.record("count", trips_landed=5))
    run("assess", *scope())
    Run.objects.update(diagnostics=[{"recruitment": {"percent": [100 / 12] * 12}}])
    stock = StockParameters.objects.create(
        reservoir=district.reservoir, species_id=district.species["TLM"]
    )
    ids = {
        "<reservoir_id>": district.reservoir.pk,
        "<job_id>": Job.objects.get().pk,
        "<conflict_id>": Submission.objects.get(fate="conflict").pk,
        "<user_id>": district.enumerator.pk,
        "<kind>/<record_id>": f"trip/{Trip.objects.get().pk}",
        "<record_id>": FrameNet.objects.get().pk,
        "<items>/<item_id>": f"sites/{district.site.pk}",
        "<items>": "sites",
        "<item_id>": stock.pk,
        "<species_id>": stock.species_id,
        "<position>/<name>": "0/recruitment",
    }
    for area in AREAS:
        ids = getattr(area, "ids", lambda district: {})(district) | ids
    return district, ids
