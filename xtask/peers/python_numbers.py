"""popmatch beside SciPy on matrices of random costs, and beside `matching` on small markets.

The two take turns in one process. It prints the median seconds of each whole call, and their ratio.
"""

import argparse
import math
import resource
import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy
import popmatch
import python_matching
from scipy import optimize, sparse  # type: ignore[import-untyped]

Case = tuple[Callable[[], float], Callable[[], float]]


def least_cost(costs: Any) -> float:
    market = popmatch.Market.from_matrix(costs=costs)
    return float(market.solve("best", aims=["size", "weights"]).total)


def dense_case(costs: Any) -> Case:
    return lambda: least_cost(costs), lambda: costs[optimize.linear_sum_assignment(costs)].sum()


def sparse_case() -> Case:
    size = 20_000
    costs = sparse.random_array((size, size), density=10 / size, rng=1) + sparse.eye_array(size)
    costs, solve = costs.tocsr(), sparse.csgraph.min_weight_full_bipartite_matching
    return lambda: least_cost(costs), lambda: costs[solve(costs)].sum()


def small_case() -> Case:
    market = python_matching.market(applicants=8, places=4, choices=3)

    def many(solve: Callable[..., python_matching.Pairs]) -> float:
        return sum(len(solve(*market)) for _ in range(10_000))

    return lambda: many(python_matching.ours), lambda: many(python_matching.theirs)


def main() -> None:
    generator = numpy.random.default_rng(1)
    cases: dict[str, Callable[[], Case]] = {
        "uniform": lambda: dense_case(generator.random((2000, 2000))),
        "normal": lambda: dense_case(generator.normal(size=(2000, 2000))),
        "whole": lambda: dense_case(generator.integers(1000, size=(2000, 2000))),
        "sparse": sparse_case,
        "small": small_case,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=cases)
    parser.add_argument("--turns", type=int, default=3)
    options = parser.parse_args()
    calls = cases[options.case]()
    seconds: list[list[float]] = [[], []]
    for _ in range(options.turns):
        totals = []
        for call, times in zip(calls, seconds, strict=True):
            start = time.perf_counter()
            totals.append(call())
            times.append(time.perf_counter() - start)
        if not math.isclose(totals[0], totals[1]):
            raise RuntimeError("the two disagree")
    ours, theirs = map(statistics.median, seconds)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"popmatch {ours:.3f} s, peer {theirs:.3f} s: {ours / theirs:.2f} times; {peak:.0f} MiB")


if __name__ == "__main__":
    main()
