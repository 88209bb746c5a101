"""The aims `size,ranks` as a minimum-cost flow in OR-Tools, for `cargo xtask bench`.

It reads a JSON market of capacities without ties, and prints the seconds of the solve call alone,
the size and the sum of the ranks.
"""

import json
import sys
import time
from pathlib import Path

from ortools.graph.python import min_cost_flow  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main(path: Path) -> None:
    market = json.loads(path.read_text(encoding="utf-8"))
    applicants, places = market["left"], market["right"]
    node_of_place = {name: len(applicants) + at for at, name in enumerate(places)}

    flow = min_cost_flow.SimpleMinCostFlow()
    for node, applicant in enumerate(applicants.values()):
        flow.set_node_supply(node, applicant.get("capacity", 1))
        for rank, place in enumerate(applicant["prefers"], start=1):
            flow.add_arc_with_capacity_and_unit_cost(node, node_of_place[place], 1, rank)
    for name, place in places.items():
        flow.set_node_supply(node_of_place[name], -place.get("capacity", 1))

    start = time.perf_counter()
    status = flow.solve_max_flow_with_min_cost()
    seconds = time.perf_counter() - start
    if status != flow.OPTIMAL:
        sys.exit(f"the solver ended with the status {status}")
    print(seconds, flow.maximum_flow(), flow.optimal_cost())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
