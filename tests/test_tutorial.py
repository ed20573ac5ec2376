import re

from tests.support import ROOT


def test_the_tutorial_runs_and_its_limits_hold_the_truth(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / "docs/tutorial.md").read_text(), re.S):
        exec(block, names)
    spr = names["result"].gear_fit.spr
    assert spr.lower < 0.332 < spr.upper
