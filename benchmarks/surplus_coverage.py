"""How often MSY is determined, and how often it is then within its limits or far off.

Run: python -m benchmarks.surplus_coverage [SERIES]
"""

import sys
from dataclasses import replace

import numpy as np

from assessment.surplus import YearTotal, fit_surplus
from tests.simulators.surplus_production import Stock

WILD = Stock(steps=12, growth_sd=0.1, error_sd=0.15)
CASES = [
    ("The model's own", "up and down", 20, Stock()),
    ("The model's own, Fox", "up and down", 20, Stock(fox=True)),
    ("The model's own", "up and down", 10, Stock()),
    ("Good and bad years", "up and down", 20, WILD),
    ("Good and bad years", "up and down", 10, WILD),
    ("Very good and bad years", "up and down", 20, replace(WILD, growth_sd=0.25)),
    ("Nets gain 3% a year", "up and down", 20, replace(WILD, creep=0.03)),
    ("Good and bad years", "one way", 15, WILD),
    ("Good and bad years", "steady", 15, WILD),
    ("Good and bad years", "light", 15, WILD),
    ("Good and bad years", "light", 8, WILD),
]


def main() -> None:
    series = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    print("| Stock | Effort | Years | Determined | MSY held | Effort held | Far off | Not rough |")
    for name, history, years, stock in CASES:
        rng = np.random.default_rng(0)
        outcomes = []
        for _ in range(series):
            drawn = replace(stock, rate=rng.uniform(0.3, 0.7 if stock.fox else 1.2))
            totals = [YearTotal(*row) for row in drawn.fish(history, years, rng)]
            fit = fit_surplus(totals, "fox" if stock.fox else "schaefer")
            msy, effort = fit.msy_kg, fit.effort_at_msy
            if msy.value and msy.lower and msy.upper:
                outcomes.append(
                    [
                        msy.lower <= drawn.msy_kg <= msy.upper,
                        effort.value is not None,
                        (effort.lower or 0) <= drawn.effort_at_msy <= (effort.upper or 0),
                        not 2 / 3 <= msy.value / drawn.msy_kg <= 1.5,
                        not fit.rough,
                    ]
                )
        table = np.array(outcomes, bool).reshape(-1, 5)
        held, with_effort, effort_held, far_off, firm = table.sum(axis=0)
        counts = f"{len(outcomes)} | {held} | {effort_held} of {with_effort} | {far_off}"
        print(
            f"| {name} | {history} | {years} | {counts} | {firm} ({table[:, 3:].all(1).sum()}) |",
            flush=True,
        )


if __name__ == "__main__":
    main()
