"""A district with its people, and a stand-in for a tablet that speaks to the sync route."""

import uuid
from itertools import count
from types import SimpleNamespace

from django.contrib.auth.hashers import make_password
from django.test import Client

from cedrs.accounts.models import User
from cedrs.accounts.tokens import issue_token
from cedrs.registry.models import District, Reservoir, Site, Species

PASSWORD = "a long pass phrase"


def make_district():
    """Tissawewa has 20 fishing days in March 2024. The outsider's district has Kalawewa."""
    south, north = (District.objects.get_or_create(name=n)[0] for n in ("Hambantota", "North"))
    reservoir, _ = Reservoir.objects.get_or_create(name="Tissawewa", defaults={"district": south})
    elsewhere = Reservoir.objects.create(name="Kalawewa", district=north)
    reservoir.fishing_days.get_or_create(month="2024-03-01", fishing_days=20)
    # Hashed once, because a real installation's hash is slow on purpose.
    hashed = make_password(PASSWORD)
    people = {
        name: User.objects.create(username=name, password=hashed, role=role, district=district)
        for name, role, district in [
            ("enumerator", "enumerator", None),
            ("colleague", "enumerator", south),
            ("stranger", "enumerator", north),
            ("officer", "officer", south),
            ("outsider", "officer", north),
            ("scientist", "scientist", None),
            ("ministry", "ministry", None),
            ("administrator", "administrator", None),
        ]
    }
    for name, own in [("enumerator", reservoir), ("colleague", reservoir), ("stranger", elsewhere)]:
        people[name].reservoirs.add(own)
    return SimpleNamespace(
        reservoir=reservoir,
        site=Site.objects.get_or_create(reservoir=reservoir, name="Dam")[0],
        far_site=Site.objects.create(reservoir=elsewhere, name="Sluice"),
        species={one.code: one.pk for one in Species.objects.all()},
        **people,
    )


def logged_in(user):
    client = Client()
    client.force_login(user)
    return client


class Device:
    def __init__(self, user, site):
        self.name, self._site, self._sequence = uuid.uuid4().hex, site, count(1)
        token = issue_token(user=user, name="Test")
        self.client = Client(headers={"Authorization": f"Bearer {token}"})

    def record(self, kind, **content):
        place = {"site": self._site.pk, "date": "2024-03-01"}
        if kind == "fishing_days":
            place = {"reservoir": self._site.reservoir_id, "month": "2024-04"}
        elif kind == "water_level":
            place = {"reservoir": self._site.reservoir_id, "date": "2024-03-01"}
        return self.edited({"id": str(uuid.uuid4()), "kind": kind, "content": place}, **content)

    def trip(self, kg=6, **content):
        return self.record("trip", **{"catches": tilapia(kg)} | content)

    def edited(self, record, **content):
        return record | {"content": record["content"] | content, "sequence": next(self._sequence)}

    def sync(self, *records, known=None):
        body = {"device": self.name, "records": records, "known": known or {}}
        response = self.client.post("/api/v1/sync/", body, "application/json")
        assert response.status_code == 200, response.text
        return response.json()

    def send(self, *records):
        return [result["status"] for result in self.sync(*records)["results"]]

    def standing(self, record):
        entries = self.sync(known={record["id"]: ""})["entries"]
        return next(entry for entry in entries if entry["id"] == record["id"])


def tilapia(kg):
    return [{"species": "TLM", "weight_kg": kg}]
