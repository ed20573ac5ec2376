"""How near the assessment comes to the truth on simulated stocks, and how often it is wrong.

Run: python -m benchmarks.stock_verdicts [STOCKS] [DESIGN_NUMBER …]

The fit was developed on seeds below 100 and from 1000 up, so the seeds here lie between.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import bootstrap

from assessment.pipeline import assess_stock
from assessment.stock import Status
from tests.simulators.stock_inputs import DESIGNS, simulated_stock

FISH, FIRST_SEED = 10_000, 100


def assess(seed: int, design: str) -> dict[str, Any]:
    truth, stock = simulated_stock(seed, design, fish=FISH)
    result = assess_stock(stock).to_json()
    return result | {"truth": {name: getattr(truth, name) for name in ("spr", "k", "linf_cm", "m")}}


def report(runs: list[dict[str, Any]]) -> None:
    fitted = [run for run in runs if run["gear_fit"]]
    for name in ("spr", "k", "linf_cm", "m"):
        truth = np.array([run["truth"][name] for run in fitted])
        value, lower, upper = np.array(
            [[run[name][p] for p in ("value", "lower", "upper")] for run in fitted]
        ).T
        errors = value - truth if name == "spr" else value / truth - 1
        least, most = bootstrap(
            [np.abs(errors)], np.median, method="percentile"
        ).confidence_interval
        print(
            f"  {name}: median error {np.median(np.abs(errors)):.3f} ({least:.3f}–{most:.3f}), "
            f"bias {np.median(errors):+.3f}, "
            f"limits hold the truth {np.mean((lower <= truth) & (truth <= upper)):.0%}"
        )
    chained = [run for run in runs if run["classic"]["k"]["value"]]
    errors = np.array([run["classic"]["k"]["value"] / run["truth"]["k"] - 1 for run in chained])
    alarms = [
        (run["classic"]["e"]["value"] or 0) > 0.5 for run in chained if run["truth"]["spr"] > 0.4
    ]
    print(f"  classic K: median error {np.median(np.abs(errors)):.2f}")
    print(f"  classic E above 0.5 with true SPR above 0.4: {sum(alarms)} of {len(alarms)}")
    for words, low, high in (("under 0.2", 0, 0.2), ("0.2 to 0.4", 0.2, 0.4), ("over 0.4", 0.4, 1)):
        verdicts = Counter(run["status"] for run in runs if low <= run["truth"]["spr"] < high)
        print(
            f"  true SPR {words}:", ", ".join(f"{verdicts[s]} {s}" for s in Status if verdicts[s])
        )


def main() -> None:
    stocks, *numbers = map(int, sys.argv[1:] or ["100"])
    with ProcessPoolExecutor() as pool:
        for number, design in enumerate(DESIGNS, 1):
            if number in numbers or not numbers:
                print(f"{number}. {design}", flush=True)
                report(
                    list(
                        pool.map(
                            partial(assess, design=design), range(FIRST_SEED, FIRST_SEED + stocks)
                        )
                    )
                )


if __name__ == "__main__":
    main()
