"""popmatch beside the package `matching`, from the same dictionaries to the stable pairs.

The two take turns in one process. It prints the median seconds of each, and their ratio.
"""

import argparse
import random
import statistics
import sys
import threading
import time
from collections.abc import Callable

import popmatch
from matching.games import HospitalResident  # type: ignore[import-untyped]

Lists = dict[str, list[str]]
Pairs = list[tuple[str, str]]


def market(applicants: int, places: int, choices: int) -> tuple[Lists, Lists, dict[str, int]]:
    draw = random.Random(1)
    names = [f"p{at}" for at in range(places)]
    left = {f"a{at}": draw.sample(names, choices) for at in range(applicants)}
    right: Lists = {name: [] for name in names}
    for applicant in draw.sample(list(left), applicants):
        for place in left[applicant]:
            right[place].append(applicant)
    for entries in right.values():
        draw.shuffle(entries)
    return left, right, dict.fromkeys(names, applicants // places)


def ours(left: Lists, right: Lists, capacities: dict[str, int]) -> Pairs:
    return popmatch.Market(left, right, capacities).solve("stable").pairs


def theirs(left: Lists, right: Lists, capacities: dict[str, int]) -> Pairs:
    solved = HospitalResident.create_from_dictionaries(left, right, capacities).solve()
    return [(one.name, place.name) for place, members in solved.items() for one in members]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--applicants", type=int, default=10_000)
    parser.add_argument("--places", type=int, default=200)
    parser.add_argument("--choices", type=int, default=10)
    parser.add_argument("--turns", type=int, default=3)
    options = parser.parse_args()
    dictionaries = market(options.applicants, options.places, options.choices)

    seconds: dict[Callable[..., Pairs], list[float]] = {ours: [], theirs: []}
    for _ in range(options.turns):
        found = []
        for solve, times in seconds.items():
            start = time.perf_counter()
            pairs = solve(*dictionaries)
            times.append(time.perf_counter() - start)
            found.append(sorted(pairs))
        if found[0] != found[1]:
            raise RuntimeError("the two disagree")
    fast, slow = (statistics.median(times) for times in seconds.values())
    print(f"popmatch {fast:.4f} s, matching {slow:.2f} s: {slow / fast:.0f} times")


if __name__ == "__main__":
    # `matching` copies its players recursively, which overflows the usual stack.
    sys.setrecursionlimit(10**7)
    threading.stack_size(1 << 30)
    threading.Thread(target=main).start()
