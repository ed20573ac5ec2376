"""False alarms, power and coverage of the habitat analysis, on simulated surveys.

Run: python -m benchmarks.habitat_tests [SURVEYS]
"""

import sys
from collections import defaultdict
from typing import Any

import numpy as np
from scipy.special import chdtrc

from assessment.habitat import NetPanel, NetSurvey, fit_panel_selection, habitat_use
from assessment.results import InsufficientDataError, Quantity
from tests.simulators.experimental_nets import FACTOR, Netting, simulate_panels

DESIGNS = {
    "No preference, 11 rounds": Netting(),
    "5 rounds": Netting(rounds=5),
    "Dense schools": Netting(scatter=1.2, meetings_per_m_h=0.5),
    "Unequal hours and meshes, visits missed": Netting(
        hours_by_zone=(3, 1, 1, 0.5), lacking={"Weeds": (20, 60)}, missed=0.2, tangled=0.01
    ),
    "All prefer the same zones": Netting(small=(1, 1, 2, 4), large=(1, 1, 2, 4)),
    "Small fish prefer the weeds": Netting(small=(1, 1, 2, 4)),
}
COLUMNS = (
    *("Preference, by χ²", "Preference", "Small and large differ"),
    *("Share covered", "Overlap covered", "Factor covered", "Factor's error"),
)


def measure(netting: Any, seed: int) -> dict[str, list[float]]:
    """For the fish under 10 cm, and their overlap with the larger ones."""
    survey = NetSurvey(NetPanel(*panel) for panel in simulate_panels(netting, seed))
    try:
        selection = fit_panel_selection(survey, "TLM")
    except InsufficientDataError:
        return {}
    use = habitat_use(survey, {"TLM": selection.curve}, size_edges_cm=[10])
    positions = [
        next(i for i, group in enumerate(use.groups) if group.size_cm == size_cm)
        for size_cm in ((0, 10), (10, None))
    ]
    group = use.groups[positions[0]]
    pairs = [one for one in use.overlaps if [one.first, one.second] == positions]
    small, large = (np.divide(density, sum(density)) for density in (netting.small, netting.large))
    shares = [zone.share for zone in group.zones.values()]
    found = (
        [chdtrc(len(shares) - 1, group.g) <= 0.05] if group.g is not None else [],
        [group.p_value <= 0.05] if group.p_value else [],
        [pair.p_value <= 0.05 for pair in pairs if pair.p_value is not None],
        _covered(shares, small) if len(shares) == len(small) else [],
        _covered([pair.overlap for pair in pairs], [np.minimum(small, large).sum()]),
        _covered([selection.factor], [FACTOR]),
        [abs(selection.curve.factor / FACTOR - 1)],
    )
    return {name: list(map(float, values)) for name, values in zip(COLUMNS, found, strict=True)}


def _covered(estimates: list[Quantity], truths: Any) -> list[bool]:
    return [
        one.lower <= truth <= one.upper + 1e-9
        for one, truth in zip(estimates, truths, strict=False)
        if one.lower is not None and one.upper is not None
    ]


def main() -> None:
    surveys = int(sys.argv[1]) if len(sys.argv) > 1 else 250
    print(f"| Design | {' | '.join(COLUMNS)} | Tested |")
    for name, netting in DESIGNS.items():
        results: dict[str, list[float]] = defaultdict(list)
        for seed in range(surveys):
            for column, values in measure(netting, seed).items():
                results[column] += values
        cells = " | ".join(f"{np.mean(results[column]):.1%}" for column in COLUMNS)
        print(f"| {name} | {cells} | {len(results['Preference'])} |", flush=True)


if __name__ == "__main__":
    main()
