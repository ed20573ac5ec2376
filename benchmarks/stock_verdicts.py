"""How near the classic chain comes to the truth on simulated stocks, and how often it is wrong.

Run: python -m benchmarks.stock_verdicts [STOCKS]
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from functools import partial
from itertools import product

import numpy as np

from assessment.lengths import LengthRecords, decimal_year
from assessment.mortality import natural_mortality_pauly
from assessment.pipeline import assess_stock
from assessment.stock import Status, StockInput, StockResult
from cedrs.demo._population import Life, Population, gillnet, seine


def simulate(number: int, *, gillnets: bool, given: tuple[str, ...]) -> tuple[Life, StockResult]:
    """Two years of monthly samples, each of 10 trips with 20 fish. One in seven spawns all year."""
    rng = np.random.default_rng(number)
    linf_cm, k, e = rng.uniform(28, 52), rng.uniform(0.3, 0.9), rng.uniform(0.1, 0.85)
    m = natural_mortality_pauly(linf_cm, k, 28) * rng.lognormal(0, 0.3)
    life = Life(
        linf_cm=linf_cm,
        k=k,
        m=m,
        f=m * e / (1 - e),
        spawning_peak=rng.uniform(),
        spawning_concentration=max(rng.uniform(-1, 6), 0),
        linf_cv=rng.uniform(0.05, 0.1),
    )
    size_cm = rng.uniform(0.3, 0.5) * linf_cm
    gears = [gillnet(size_cm * f) for f in (4.0, 4.6, 5.4)] if gillnets else [seine(size_cm)]
    population = Population(life, lambda cm: np.sum([gear(cm) for gear in gears], axis=0))
    days = [date(year, month, 15) for year in (2023, 2024) for month in range(1, 13)]
    rows = [
        (day, length_cm, 1.0, (day, trip))
        for day in days
        for trip in range(10)
        for length_cm in population.draw_lengths_cm(
            20, decimal_year(day), gears[trip % len(gears)], rng
        )
    ]
    stock = StockInput(
        species=None,
        lengths=LengthRecords.from_rows(rows),
        temperature_c=28,
        gillnet_share=gillnets,
        **{name: getattr(life, name) for name in given},
    )
    return life, assess_stock(stock)


def report(runs: list[tuple[Life, StockResult]]) -> None:
    fitted = [run for run in runs if run[1].status is not Status.INSUFFICIENT_DATA]
    for name in ("linf_cm", "k", "z", "e"):
        if name in fitted[0][1].given:
            continue
        errors, covered = [], []
        for life, result in fitted:
            truth = (vars(life) | {"z": life.f + life.m, "e": life.f / (life.f + life.m)})[name]
            estimate = getattr(result.classic, name)
            errors.append(((estimate.value or 0) - truth) / (1 if name == "e" else truth))
            covered.append(estimate.lower is not None and estimate.lower <= truth <= estimate.upper)
        print(
            f"  {name}: median error {np.median(np.abs(errors)):.2f}, "
            f"median bias {np.median(errors):+.2f}, limits hold the truth {np.mean(covered):.0%}"
        )
    for seasonal in () if fitted[0][1].given else (True, False):
        results = [r for life, r in fitted if bool(life.spawning_concentration) == seasonal]
        blind = sum(w.code == "no_cohorts" for result in results for w in result.warnings)
        print(f"  no cohorts seen, {'seasonal' if seasonal else 'steady'}: {blind}/{len(results)}")
    verdicts = Counter((result.status.value, life.f > life.m) for life, result in runs)
    for (status, overfished), count in sorted(verdicts.items()):
        print(f"  {status}, true E {'above' if overfished else 'below'} 0.5: {count}")


def main() -> None:
    stocks = int(sys.argv[1]) if len(sys.argv) > 1 else 120
    with ProcessPoolExecutor() as pool:
        for gillnets, given in product((False, True), [(), ("linf_cm", "k", "m")]):
            print("Gillnets" if gillnets else "Seines", "with true L∞, K and M" if given else "")
            run = partial(simulate, gillnets=gillnets, given=given)
            report(list(pool.map(run, range(stocks))))


if __name__ == "__main__":
    main()
