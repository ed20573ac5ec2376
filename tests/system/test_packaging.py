import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.support import ROOT, pdf_pages

OPEN_A_PAGE = """
from django.test import Client
client = Client(SERVER_NAME="localhost")
client.force_login(User.objects.get(username="scientist"))
pages = [client.get(path) for path in ("/reservoirs/5/", "/static/office/office.css")]
print([page.status_code for page in pages], "<td>closed</td>" in pages[0].text)
"""


def test_requirements_pin_what_pyproject_declares():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for name, declared in [
        ("requirements.txt", project["dependencies"]),
        ("requirements-dev.txt", project["optional-dependencies"]["dev"]),
    ]:
        pins = dict(re.findall(r"^([\w-]+)==(\S+)", (ROOT / name).read_text(), re.MULTILINE))
        for requirement in map(Requirement, declared):
            assert pins[requirement.name] in requirement.specifier


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demo_runs_when_installed_outside_the_checkout(laptop, source):
    if source == "wheel":
        build = [sys.executable, "-m", "build", "--outdir", laptop.folder, ROOT]
        subprocess.run(build, check=True, capture_output=True)
        [package] = laptop.folder.glob("*.whl")
    elif shutil.which("git") and (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("This is not a git checkout, or git is absent")
    environment = laptop.folder / "environment"
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    pinned = ["--constraint", ROOT / "requirements.txt"]
    install = [environment / "bin/pip", "install", "--quiet", "--no-compile", *pinned, package]
    subprocess.run(install, check=True)

    laptop.command = [environment / "bin/cedrs"]
    output = laptop.run("demo", "--no-serve").stdout
    pages = pdf_pages(Path(re.search("Report: (.+)", output)[1]).read_bytes())
    assert "Oreochromis niloticus Overexploited" in pages[0]
    assert all("These records are simulated" in page for page in pages)

    laptop.environment["CEDRS_DATA_DIR"] += "/demo"
    assert "[200, 200] True" in laptop.run("shell", "--command", OPEN_A_PAGE).stdout
    shutil.rmtree(environment)
