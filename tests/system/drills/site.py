"""A running installation, as its users reach it over HTTP and as its database shows it."""

import json
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress

import requests

from tests.support import DATA, ROOT, THOROUGH, pdf_pages
from tests.support.small_survey import SMALL
from tests.system.drills.services import free_port
from tests.system.installation import wait_until


@contextmanager
def timed(what):
    """For the benchmark to print. No test depends on it."""
    started = time.monotonic()
    yield
    print(f"\n{what}: {time.monotonic() - started:.1f} s", end="")


class Site:
    def __init__(self, installation, rows):
        self.installation, self.rows = installation, rows
        if not THOROUGH:
            # Longer than a test waits, so that nothing recovers merely by timing out.
            installation.environment["CEDRS_JOB_STALE_SECONDS"] = "600"
        self._port = free_port()
        self.url = f"http://127.0.0.1:{self._port}"
        facts = json.loads(self._seed())
        self.sites, self._reservoirs, self._reports = facts["sites"], facts["reservoirs"], {}
        self._token = {"Authorization": f"Bearer {facts['token']}"}
        self._cookie = {"Cookie": facts["cookie"]}

    def _seed(self):
        (small := self.installation.folder / "records").mkdir()
        for table, text in SMALL.items():
            (small / f"{table}.csv").write_text(text)
        folders = [small, DATA / "known-stocks"] if THOROUGH else [small]
        settings = {"DJANGO_SETTINGS_MODULE": "cedrs.config.settings"}
        return subprocess.check_output(
            [sys.executable, "-m", "tests.system.drills.seed", *folders],
            env=self.installation.environment | settings,
            cwd=ROOT,
        )

    def serve(self):
        self.web = self.installation.start("serve", "--port", self._port)
        assert self.web.stdout.readline().startswith("Serving at")

    def api(self, route, body=None):
        method, url = "GET" if body is None else "POST", f"{self.url}/api/v1{route}"
        return self._request(method, url, json=body, headers=self._token)

    def page(self, route="/"):
        return self._request("GET", self.url + route, headers=self._cookie)

    @staticmethod
    def _request(method, url, **options):
        with requests.Session() as session:
            session.trust_env = False
            # The field app waits as long.
            return session.request(method, url, timeout=90, allow_redirects=False, **options)

    def count(self, rows):
        return self.rows(f"SELECT count(*) FROM {rows}")[0][0]

    def estimate(self):
        reservoir = self._reservoirs["Tissawewa"]
        return self.api(f"/reservoirs/{reservoir}/estimate/?from=2024-03&to=2024-03")

    def assess(self, first="2023-01", *, real_stock=False):
        route = f"/reservoirs/{self._reservoirs['B' if real_stock else 'Tissawewa']}/assessments/"
        response = self.api(route, {"from": first, "to": "2024-12"})
        assert response.status_code == 202, response.text
        key = response.json()["id"]
        self._reports[key] = f"{route}{key}/report.pdf"
        return key

    def job(self, key, column):
        query = f"SELECT {column} FROM jobs_job WHERE id = '{uuid.UUID(key).hex}'"
        return self.rows(query)[0][0]

    def skip_the_silence(self):
        """As if the running job's last heartbeat were long ago. The benchmark waits instead."""
        if not THOROUGH:
            self.rows("""UPDATE jobs_job SET heartbeat_at = '2020-01-01 00:00:00'
                WHERE state = 'running' RETURNING id""")

    def report(self, key):
        return self.page(self._reports[key])

    def check_ends_once(self, key, *, attempts):
        """Until then, whoever keeps asking for the PDF gets all of it or none."""

        def served():
            with suppress(requests.ConnectionError):
                response = self.report(key)
                assert response.status_code in (200, 404, 503)
                assert self.job(key, "state") != "failed", self.job(key, "message")
                time.sleep(0.3)
                return response.ok and response.content

        pdf = wait_until(served, "the report")
        assert pdf.rstrip().endswith(b"%%EOF")
        assert "By month, with 95% limits" in " ".join(pdf_pages(pdf))
        assert (self.job(key, "state"), self.job(key, "attempts")) == ("done", attempts)
        self.check_one_report_for_each_finished_job()

    def check_one_report_for_each_finished_job(self):
        done = self.count("jobs_job WHERE kind = 'assessment' AND state = 'done'")
        assert (self.count("stocks_run"), self.count("reports_report")) == (done, done)
