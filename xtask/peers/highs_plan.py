"""The aims `size,ranks` under side constraints, solved by HiGHS for `cargo xtask bench`.

It reads a JSON market with capacities, closing, limits and groups, and prints the seconds of the
two solve calls alone, the size and the sum of the ranks.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import highspy  # type: ignore[import-not-found, import-untyped, unused-ignore]


def add_rows(solver: Any, market: Any, pairs: dict[tuple[str, str], Any]) -> None:
    held: dict[str, dict[str, dict[str, Any]]] = {"left": {}, "right": {}}
    for (left, right), variable in pairs.items():
        held["left"].setdefault(left, {})[right] = variable
        held["right"].setdefault(right, {})[left] = variable
    for side, agents in held.items():
        for name, own in agents.items():
            agent, total = market[side][name], solver.qsum(own.values())
            runs = solver.addBinary() if agent.get("closable") else 1
            solver.addConstr(total <= agent.get("capacity", 1) * runs)
            if agent.get("closable"):
                solver.addConstr(total >= agent["minimum"] * runs)
                solver.addConstrs([variable <= runs for variable in own.values()])
            for limit in agent.get("limits", []):
                members = [own[member] for member in limit["members"] if member in own]
                solver.addConstr(solver.qsum(members) <= limit["max"])
    for own in held["right"].values():
        for group in market.get("apart", []):
            if len(there := [own[member] for member in group if member in own]) > 1:
                solver.addConstr(solver.qsum(there) <= 1)
        for group in market.get("together", []):
            there = [own[member] for member in group if member in own]
            for variable in there[len(there) == len(group) :]:
                solver.addConstr(variable == (there[0] if len(there) == len(group) else 0))


def main(path: Path) -> None:
    market = json.loads(path.read_text(encoding="utf-8"))
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0)
    pairs, ranks = {}, []
    for name, applicant in market["left"].items():
        for rank, tier in enumerate(applicant["prefers"], start=1):
            for place in tier if isinstance(tier, list) else [tier]:
                pairs[name, place] = solver.addBinary()
                ranks.append(rank * pairs[name, place])
    add_rows(solver, market, pairs)
    size, rank_sum = solver.qsum(pairs.values()), solver.qsum(ranks)

    start = time.perf_counter()
    solver.maximize(size)
    most, first = round(solver.getObjectiveValue()), solver.getSolution()
    solver.addConstr(size >= most)
    solver.setObjective(rank_sum, highspy.ObjSense.kMinimize)
    solver.setSolution(first)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"the solver ended with the status {solver.getModelStatus()}")
    print(time.perf_counter() - start, most, round(solver.getObjectiveValue()))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
