"""Processor time for scenarios and isopleths, compilation aside.

Run on one core: taskset -c 0 python -m benchmarks.scenario_speed
"""

import time
from collections.abc import Callable
from statistics import median

from assessment.forecast import Fishery, advise, default_isopleths
from assessment.pipeline import assess_stock
from assessment.scenario import Scenario
from tests.simulators.stock_inputs import simulated_stock
from tests.support.tissawewa import TODAY, gillnets, tissawewa

_REPEATS = 5


def report(name: str, work: Callable[[int], object]) -> None:
    times_ms = []
    for repeat in range(_REPEATS + 1):
        start = time.process_time()
        work(repeat)
        times_ms.append(1000 * (time.process_time() - start))
    print(f"{name}: {median(times_ms[1:]):,.0f} ms")


def main() -> None:
    pets = tissawewa()
    report(
        "Ten years of Pet's stock: two sexes, three zones, run in first",
        lambda n: pets.run(pets.new_year(TODAY), [gillnets([76 + n])]).catch_kg(),
    )
    result = assess_stock(simulated_stock(0)[1])
    stored = [result.to_json()], [result.diagnostics_json()]
    fishery = Fishery(*stored)
    central = fishery._stocks[0].central
    report(
        "Ten years of an assessed stock, set up first",
        lambda n: central().yearly(Scenario(min_mesh_mm=90 + n), 10),
    )
    report("The same with limits", lambda n: fishery.outcome(Scenario(min_mesh_mm=90 + n)))
    report("A 20 × 20 isopleth", lambda n: default_isopleths(fishery))
    report("A stock's whole advice", lambda n: advise(Fishery(*stored)))


if __name__ == "__main__":
    main()
