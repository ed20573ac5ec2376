"""How often the 95% limits of the catch hold the truth, by survey design.

Run: python -m benchmarks.catch_coverage [YEARS]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.simulators.landings import Design, measure_coverage

DESIGNS = {
    **{
        f"{days} | {cv} | {name}": Design(days, cv, **options)
        for name, options in [("one site", {}), ("two sites, same days", {"sites": 2})]
        for days in (1, 2, 4)
        for cv in (0.0, 0.35)
    },
    "1 | 0.0 | every trip interviewed": Design(1, 0.0, most_interviews=99),
    "2 | 0.35 | two sites, own days": Design(2, 0.35, sites=2, shared_days=False),
    "1 | 0.35 | three months missed": Design(1, 0.35, months_missed=3),
    "4 | 0.35 | three months missed": Design(4, 0.35, months_missed=3),
    "2 | 0.35 | three months on the frame": Design(2, 0.35, months_uncounted=3),
}


def main() -> None:
    years = int(sys.argv[1]) if len(sys.argv) > 1 else 4000
    print("| Days a month | Day CV | Design | Annual | Median half-width | Monthly |")
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(measure_coverage, years=years), DESIGNS.values())
        for name, result in zip(DESIGNS, results, strict=True):
            figures = (
                f"{result.annual:.1%} | ±{result.median_half_width:.0%} | {result.monthly:.1%}"
            )
            print(f"| {name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
