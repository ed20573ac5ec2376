"""Tablets that send at the same moment, and keep sending as the field app does."""

import threading
import time
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import requests

from tests.system.installation import wait_until

_FISH_ON_A_TRIP = 5


class Fleet:
    """Each tablet sends its queue twice at once, as after a reply that is late."""

    def __init__(self, site, *, tablets, trips_each):
        self._site = site
        self.confirmed, self.answers, self.seconds = set(), [], []
        self.queues = {
            uuid.uuid4().hex: [self._trip(tablet, number) for number in range(trips_each)]
            for tablet in range(tablets)
        }
        self._start, self._stopping = threading.Barrier(2 * tablets), threading.Event()
        self._pool, self._sending = ThreadPoolExecutor(2 * tablets), []

    def start(self):
        self._sending = [self._pool.submit(self._send, name) for name in [*self.queues] * 2]

    def __enter__(self):
        if not self._sending:
            self.start()
        return self

    def __exit__(self, error, *unused):
        try:
            if not error:
                wait_until(lambda: all(one.done() for one in self._sending), "the tablets")
                self._check_every_trip_is_stored_once()
        finally:
            self._stopping.set()

    def _trip(self, tablet, number):
        """Many tablets share a landing day, and so race to create it."""
        content = {
            "site": self._site.sites[tablet % len(self._site.sites)],
            "date": f"2025-01-{1 + number % 28:02}",
            "catches": [{"species": "TLM", "weight_kg": 5 + tablet / 100 + number / 10_000}],
            "lengths": [{"species": "TLM", "length_cm": 15 + n} for n in range(_FISH_ON_A_TRIP)],
        }
        return {"id": str(uuid.uuid4()), "kind": "trip", "sequence": 1, "content": content}

    def _send(self, device):
        self._start.wait()
        deadline = time.monotonic() + 300
        while not self._stopping.is_set():
            assert time.monotonic() < deadline, f"A tablet gave up: {Counter(self.answers)}"
            started = time.monotonic()
            try:
                reply = self._site.api("/sync/", {"device": device, "records": self.queues[device]})
            except requests.ReadTimeout:
                self.answers.append("too_slow")
            except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
                self.answers.append("no_contact")
            else:
                assert reply.status_code in (200, 503), reply.text
                if reply.ok:
                    self.seconds.append(time.monotonic() - started)
                    self.answers += [result["status"] for result in reply.json()["results"]]
                    self.confirmed.update(result["id"] for result in reply.json()["results"])
                    return
                self.answers.append(reply.json()["code"])
            time.sleep(1)

    def stored(self):
        ours = {trip["id"] for queue in self.queues.values() for trip in queue}
        return ours & {row[0] for row in self._site.rows("SELECT reference FROM surveys_trip")}

    def _check_every_trip_is_stored_once(self):
        for sending in self._sending:
            sending.result()
        answers = Counter(self.answers)
        print(f"\nAnswers: {dict(answers)}; the slowest took {max(self.seconds):.1f} s", end="")
        assert set(answers) <= {"stored", "unchanged", "unavailable", "no_contact", "too_slow"}
        sent = {
            trip["id"]: trip["content"]["catches"][0]["weight_kg"]
            for queue in self.queues.values()
            for trip in queue
        }
        assert answers["stored"] <= len(sent) == len(self.confirmed)
        rows = self._site.rows("""
            SELECT reference, weight_kg,
              (SELECT sum("count") FROM surveys_length WHERE trip_id = t.id)
            FROM surveys_trip t LEFT JOIN surveys_catch c ON c.trip_id = t.id""")
        stored = sorted(row for row in rows if row[0] in sent)
        assert stored == sorted((key, kg, _FISH_ON_A_TRIP) for key, kg in sent.items())
        entries = self._site.count("field_entry")
        on_these_days = """surveys_trip t JOIN surveys_landingday d ON d.id = t.landing_day_id
            WHERE d.date >= '2025-01-01'"""
        assert self._site.count(on_these_days) == self._site.count("field_submission") == entries
