"""Time and memory for one stock of 24 months and 10,000 fish, with the default 200 replicates.

Run on one core: taskset -c 0 python -m benchmarks.stock_speed
"""

import resource
import time

from assessment.pipeline import assess_stock
from tests.simulators.stock_inputs import simulated_stock

_STOCKS = 6


def main() -> None:
    for seed in range(_STOCKS):
        _, stock = simulated_stock(seed, fish=10_000)
        start = time.perf_counter()
        assess_stock(stock)
        print(f"Stock {seed}: {time.perf_counter() - start:.1f} s")
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Peak memory of the whole process: {peak_mb:.0f} MB")


if __name__ == "__main__":
    main()
