"""How often a change from last year is declared, and how often a part's limits hold the truth.

Run: python -m benchmarks.catch_change [PAIRS OF YEARS]
"""

import sys

from assessment.catch.parts import Part
from tests.simulators.two_years_of_landings import Plan, measure_alarms, measure_part_coverage

_GEAR, _SPECIES = Part(gear="cast net"), Part(species="FSS")
PLANS = {
    "1 | one site": Plan(1),
    "2 | one site": Plan(2),
    "4 | one site": Plan(4),
    "1, then 4 | one site": Plan(4, days_before=1),
    "2 | three months missed in each year": Plan(2, missed=3),
    "2 | six months missing last year": Plan(2, gap=6),
    "2 | three months on the frame in each year": Plan(2, uncounted=3),
    "2 | a second site sampled only this year": Plan(2, sites=2, new_site=True),
    "4 | a gear of one trip in four": Plan(4, part=_GEAR),
    "4 | a species of one trip in ten": Plan(4, part=_SPECIES),
    "4 | catch per trip truly falls by 30%": Plan(4, factor=0.7),
    "1 | catch per trip truly falls by 30%": Plan(1, factor=0.7),
}


def main() -> None:
    pairs = int(sys.argv[1]) if len(sys.argv) > 1 else 300
    print("| Days a month | Design | With a verdict | Catch | Trips | Catch per trip |")
    for name, plan in PLANS.items():
        alarms, judged = measure_alarms(plan, pairs)
        shares = " | ".join(f"{share:.1%}" for share in alarms.values())
        print(f"| {name} | {judged:.0%} | {shares} |", flush=True)
    for name, part in (("gear", _GEAR), ("species", _SPECIES)):
        held = measure_part_coverage(Plan(2, part=part), pairs)
        print(f"With 2 days a month, the {name}'s annual limits hold its catch: {held:.1%}")


if __name__ == "__main__":
    main()
