"""A stand-in for a tablet that speaks to the sync route."""

import uuid
from itertools import count

from django.test import Client

from cedrs.accounts.tokens import issue_token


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
