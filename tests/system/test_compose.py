"""No Docker engine runs in CI, so the file's commands, settings and checks run as processes."""

import http.client
import json
import re
import secrets
import shlex
import socket
import subprocess
import sys
from contextlib import closing
from urllib.parse import urlsplit

import pytest
import yaml

from tests.settings import POSTGRES_URL, REDIS_URL
from tests.support import ROOT, pdf_pages
from tests.support.small_survey import SMALL
from tests.system.installation import Installation, wait_until

COMPOSE = ROOT / "docker-compose.yml"
DOMAIN = "cedrs.example.org"
SECRETS = {name: secrets.token_hex(32) for name in ("POSTGRES_PASSWORD", "CEDRS_SECRET_KEY")}
SET_UP = """
from pathlib import Path
from django.core.management import call_command
from cedrs.accounts.tokens import issue_token
from cedrs.exchange.importing import import_folder
call_command("check", deploy=True, fail_level="WARNING")
import_folder(Path())
print(issue_token(user=User.objects.create(username="head", role="administrator"), name="Test"))
"""


def services(**filled_in):
    """As Compose reads the file, with .env.example for .env."""
    example = (ROOT / ".env.example").read_text()
    values = dict(re.findall(r"^(\w+)=(.*)", example, re.MULTILINE)) | filled_in

    def value(found):
        name, rule, otherwise = found.groups()
        if rule == "?" and not values.get(name):
            raise LookupError(name)
        return values.get(name) or otherwise

    return yaml.safe_load(re.sub(r"\$\{(\w+):([-?])(.*?)\}", value, COMPOSE.read_text()))[
        "services"
    ]


def test_the_file_has_a_valid_form_no_default_secret_and_one_way_in():
    schema = ["--builtin-schema", "vendor.compose-spec", COMPOSE]
    assert subprocess.call([sys.executable, "-m", "check_jsonschema", *schema]) == 0
    for name in SECRETS:
        with pytest.raises(LookupError, match=name):
            services(CEDRS_DOMAIN=DOMAIN, **SECRETS | {name: ""})
    read = services(CEDRS_DOMAIN=DOMAIN, **SECRETS)
    assert [name for name, service in read.items() if "ports" in service] == ["proxy"]
    port = read["web"]["command"].split()[-1]
    assert f"reverse_proxy web:{port}\n" in (ROOT / "deploy/Caddyfile").read_text()


class Container(Installation):
    """A service with a folder of its own. Only addresses differ from the file."""

    def __init__(self, service, server, name, port):
        (folder := server.folder / name).mkdir()
        super().__init__(folder)
        local = ("DATABASE_URL", "CELERY_BROKER_URL", "CEDRS_QUEUE")
        self.environment |= service["environment"] | {key: server.environment[key] for key in local}
        self._processes, self._port = server._processes, port
        self._check = self._here(service["healthcheck"]["test"][1:])
        self.command = []
        self.process = self.start(*self._here(shlex.split(service["command"])))

    def is_healthy(self):
        return self.run(*self._check, check=False).returncode == 0

    def _here(self, command):
        program = {"cedrs": [sys.executable, "-m", "cedrs"], "python": [sys.executable]}[command[0]]
        words = (word.replace("0.0.0.0", "127.0.0.1") for word in command[1:])
        return [*program, *(word.replace("8000", str(self._port)) for word in words)]


def test_the_services_start_together_and_share_only_database_and_broker(server):
    server.database.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    read = services(CEDRS_DOMAIN=DOMAIN, CEDRS_JOBS="1", **SECRETS)
    web, worker, beat = (Container(read[n], server, n, port) for n in ("web", "worker", "beat"))
    assert not web.is_healthy()
    assert "Serving" in web.process.stdout.readline()

    def ask(path, body=None, **headers):
        """As the proxy passes a request on."""
        headers = {"Host": DOMAIN, "X-Forwarded-Proto": "https"} | headers
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as site:
            site.request("POST" if body else "GET", path, body, headers)
            return (response := site.getresponse()), response.read()

    all_ok = dict.fromkeys(("database", "broker", "worker", "beat"), "ok")
    wait_until(lambda: json.loads(ask("/health/")[1]) == all_ok, "every part")
    assert [one.is_healthy() for one in (web, worker, beat)] == [True] * 3
    for name, address in [
        ("database", ["-d", POSTGRES_URL, "-h", urlsplit(POSTGRES_URL).hostname]),
        ("broker", ["-u", REDIS_URL]),
    ]:
        _, program, *arguments = read[name]["healthcheck"]["test"]
        subprocess.run([program, *address, *arguments], check=True)

    plain, _ = ask("/login/", **{"X-Forwarded-Proto": "http"})
    assert (plain.status, plain.headers["Location"]) == (301, f"https://{DOMAIN}/login/")
    login, _ = ask("/login/")
    assert "Secure" in login.headers["Set-Cookie"]
    assert "max-age=31536000" in login.headers["Strict-Transport-Security"]
    assert ask("/login/", Host="other.example.org")[0].status == 400

    for name, text in SMALL.items():
        (web.folder / f"{name}.csv").write_text(text)
    token = web.run(sys.executable, "-m", "cedrs", "shell", "--command", SET_UP).stdout.split()[-1]
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    march = json.dumps({"from": "2024-03", "to": "2024-03"})
    assert ask("/api/v1/reservoirs/1/assessments/", march, **headers)[0].status == 202
    reports = "SELECT pdf FROM reports_report"
    [pdf] = wait_until(lambda: server.database.execute(reports).fetchone(), "the report")
    assert "Tissawewa" in pdf_pages(pdf)[0]
    assert [path.name for one in (worker, beat) for path in one.folder.glob("data/*")] == []
