"""What following the advice does to simulated stocks, whose truth is known.

Run: python -m benchmarks.advice_outcomes [STOCKS]
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from assessment.forecast import Fishery, advise
from assessment.json_types import JsonObject
from assessment.pipeline import assess_stock
from benchmarks.stock_verdicts import FIRST_SEED, FISH
from tests.simulators.fishery import after_change
from tests.simulators.stock_inputs import simulated_stock

_CHECKED_MESH_MM = 102


def follow(seed: int) -> JsonObject:
    truth, stock = simulated_stock(seed, fish=FISH)
    result = assess_stock(stock)
    return judge(
        Fishery([result.to_json()], [result.diagnostics_json()]), truth.traits, truth.f_peak
    )


def judge(fishery: Fishery, traits: JsonObject, f_peak: float) -> JsonObject:
    advice = advise(fishery)
    spr, catch = after_change(traits, f_peak, advice["min_mesh_mm"], advice["effort"] or 1)
    checked = [o for o in advice["options"] if o["scenario"]["min_mesh_mm"] == _CHECKED_MESH_MM]
    forecasts = [
        (
            (*option["spr"].values(), option["long_term"]["catch"]),
            after_change(traits, f_peak, _CHECKED_MESH_MM),
        )
        for option in checked
    ]
    return {
        "action": advice["action"],
        "before": after_change(traits, f_peak)[0],
        "after": spr,
        "catch": catch,
        "changed": advice["outcome"] is not None,
        "forecasts": forecasts,
    }


def report(runs: list[JsonObject]) -> None:
    for words, low, high in (("under 0.2", 0, 0.2), ("0.2 to 0.4", 0.2, 0.4), ("over 0.4", 0.4, 1)):
        those = [run for run in runs if low <= run["before"] < high]
        print(f"True SPR {words}: {len(those)}", dict(Counter(run["action"] for run in those)))
        if changed := [run for run in those if run["changed"]]:
            before, after, catch = (
                np.array([r[n] for r in changed]) for n in ("before", "after", "catch")
            )
            print(
                f"  Of {len(changed)} told to change, SPR rises in {(after > before).sum()} and "
                f"ends above 0.2 in {(after > 0.2).sum()}: median {np.median(before):.2f} to "
                f"{np.median(after):.2f}. Lasting catch: median {np.median(catch):.0%}, "
                f"least {catch.min():.0%}."
            )
    forecasts = [forecast for run in runs for forecast in run["forecasts"]]
    for at, name in enumerate(("SPR", "lasting catch")):
        pairs = [(given[at], true[at]) for given, true in forecasts]
        error = np.median([abs(given["value"] - true) for given, true in pairs])
        held = np.mean([given["lower"] <= true <= given["upper"] for given, true in pairs])
        print(
            f"At {_CHECKED_MESH_MM} mm, {name} of {len(pairs)} stocks: median error {error:.3f}, "
            f"limits hold the truth {held:.0%}"
        )


def main() -> None:
    stocks = int(sys.argv[1]) if sys.argv[1:] else 100
    with ProcessPoolExecutor() as pool:
        report(list(pool.map(follow, range(FIRST_SEED, FIRST_SEED + stocks))))


if __name__ == "__main__":
    main()
