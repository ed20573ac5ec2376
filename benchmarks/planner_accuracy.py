"""The planner's forecasts against the estimator, and the analysis of variance's false findings.

Run: python -m benchmarks.planner_accuracy [YEARS]
"""

import sys
from collections import Counter

import numpy as np

from assessment.planning import analyse_cpue
from tests.simulators.landings import Design
from tests.simulators.planned_surveys import forecasts, interviews, outcome

PILOTS = {
    "4 days, no day effect": Design(4, 0.0, most_interviews=99),
    "2 days": Design(2, 0.35),
    "1 day": Design(1, 0.35),
    "4 days, two sites together": Design(4, 0.35, sites=2),
    "2 days, two sites in turn": Design(2, 0.35, sites=2, shared_days=False),
}
DAYS = (1, 2, 4)


def main() -> None:
    years = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    print("| Pilot year | Days | Limits: forecast | actual | In range | Error: forecast | actual |")
    for name, pilot in PILOTS.items():
        for days, found in forecasts(pilot, DAYS, years).items():
            limits, error = outcome(pilot, days, years)
            shares = [
                np.median([one.catch.value for one in found]),
                limits,
                np.mean([one.catch.lower <= limits <= one.catch.upper for one in found]),
                np.median([one.catch_error for one in found]),
                error,
            ]
            print(f"| {name} | {days} | {' | '.join(f'{s:.0%}' for s in shares)} |", flush=True)
    rng = np.random.default_rng(0)
    findings: Counter[str] = Counter()
    for _ in range(years):
        for factor, test in analyse_cpue(interviews(rng, empty_share=0.1)).factors.items():
            findings[factor] += test.verdict == "differs"
    print(f"False findings in {years} years without any effect: {dict(findings)}")


if __name__ == "__main__":
    main()
