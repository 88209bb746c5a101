"""A market, and what can be asked of it."""

import copy
import json
import pathlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

from . import _files, _native, _questions
from ._dictionaries import (
    Agents,
    Capacities,
    Constraints,
    Limits,
    Lists,
    Minimums,
    Weights,
    add_projects,
    indifferent,
)
from ._errors import InputError, ShortfallWarning, advise, announce, warn
from ._files import Matching, Path
from ._findings import Comparison, Verdict
from ._questions import Aims, Among, Notion, Rule, TieRule, Ties, Voters
from ._result import Result
from ._values import Key, Keys, Side, as_mapping, count, in_order, name_of, names


class Market:
    """Two sides of agents with their lists and limits. It never changes: each change is a new one.

    The left side are the applicants, and the right side the places. Keys may be strings, integers
    or other hashable values but tuples, and results give the same keys back.

    Args:
        left: Each agent's list, best first. An inner list, tuple or set is a tie.
        right: The same for the places. Without it, each place ties all its applicants.
        capacities: One number for all places, or a dictionary in which None is no limit. The
            default is 1, or no limit for an agent with a constraint.
        minimums: One number for all right agents, or a dictionary. The default is 0.
        constraints: For some right agents, one of `popmatch.constraints`.
        weights: For some left agents, {entry of its list: number}, for the aim "weights".
        left_capacities: As `capacities`, for the left side.
        left_minimums: As `minimums`, for the left side.
        left_constraints: As `constraints`, for the left side.
        right_weights: As `weights`, for the right side. The two weights of a pair add up.
        supervisors: Each project's supervisor. The left side then lists projects, `capacities` are
            the projects', and `right` has the supervisors' lists of students.
        loads: The supervisors' total capacities. The default is no limit.
        contracts: {contract: (left agent, right agent)}. Lists and constraints then name contracts.
        limits: For some right agents, each `constraints.Group` with its limit. They may cross.
        left_limits: As `limits`, for the left side.
        close_below_minimum: Each place or project runs with at least its minimum, or not at all.
        together: Groups of left agents who get the same places, which may be none.
        apart: Groups of left agents of whom no two share a place.
        periods: Their names. Each place runs in each with its seats, and a left agent gets one
            place in each, or up to its `left_capacities`, and none twice.

    Closing, groups and limits that cross need `solve("best")`.

    Raises:
        InputError: If a name is unknown, or a number is out of range.
    """

    def __init__(
        self,
        left: Lists,
        right: Lists | None = None,
        capacities: Capacities = None,
        *,
        minimums: Minimums = None,
        constraints: Constraints = None,
        weights: Weights = None,
        left_capacities: Capacities = None,
        left_minimums: Minimums = None,
        left_constraints: Constraints = None,
        right_weights: Weights = None,
        supervisors: Mapping[Key, Key] | None = None,
        loads: Capacities = None,
        contracts: Mapping[Key, tuple[Key, Key]] | None = None,
        limits: Limits = None,
        left_limits: Limits = None,
        close_below_minimum: bool = False,
        together: Iterable[Iterable[Key]] = (),
        apart: Iterable[Iterable[Key]] = (),
        periods: Sequence[str] | None = None,
    ) -> None:
        if supervisors is None and loads is not None:
            raise InputError("it needs `supervisors`", place="loads")
        if right is None and contracts is not None:
            raise InputError("it needs the lists of both sides", place="contracts")
        builder = _native.Builder()
        projects = None if supervisors is None else as_mapping(supervisors, "supervisors")

        left = as_mapping(left, "left")
        applicants = Agents.listing(left, "left")
        applicants.set_capacities(left_capacities, "left_capacities")
        applicants.set_minimums(left_minimums, "left_minimums")
        applicants.set_constraints(left_constraints, "left_constraints")
        applicants.set_weights(weights, "weights")
        applicants.set_limits(left_limits, "left_limits")
        builder.add_agents("left", applicants)

        if projects is not None:
            add_projects(builder, projects, capacities)
        if right is None:
            right = indifferent(zip(left, applicants.lists, strict=True), capacities, projects)
        right = as_mapping(right, "right")
        holders = Agents.listing(right, "right")
        holders.set_minimums(minimums, "minimums")
        holders.set_constraints(constraints, "constraints")
        holders.set_weights(right_weights, "right_weights")
        holders.set_limits(limits, "limits")
        if projects is None:
            holders.set_capacities(capacities, "capacities")
        else:
            holders.set_loads(loads)
        builder.add_agents("right", holders)

        for contract, (one, other) in (contracts or {}).items():
            builder.add_contract(name_of(contract), name_of(one), name_of(other))
        description = builder.build()
        friends = [names(group, "a group of together") for group in together]
        rivals = [names(group, "a group of apart") for group in apart]
        if close_below_minimum or friends or rivals or periods is not None:
            named = None if periods is None else names(in_order(periods, "periods"), "periods")
            description = description.with_wishes(close_below_minimum, friends, rivals, named)
        if periods is not None and left_capacities is not None:
            # A capacity of 1 that was asked for stays 1.
            own = applicants.capacities.items()
            description = description.resize([(f"left:{name}", None, n) for name, n in own])
        self._start(description, [])
        self._left_keys, self._right_keys = Keys(left), Keys(right)
        self._place_keys = Keys(projects) if projects else self._right_keys
        self._contract_keys = Keys(contracts or ())
        self._names_contracts = bool(contracts)

    def _start(self, description: _native.Description, inputs: list[pathlib.Path]) -> None:
        """Sets a market up whose keys are its names."""
        self._description = description
        self._inputs = inputs
        self._assembled: dict[TieRule, _native.Market] = {}
        self._left_keys = self._right_keys = self._place_keys = self._contract_keys = Keys()
        self._names_contracts = False
        announce(description.notes())

    @classmethod
    def _of(cls, description: _native.Description, inputs: list[pathlib.Path]) -> Self:
        market = cls.__new__(cls)
        market._start(description, inputs)
        return market

    @property
    def left(self) -> list[Key]:
        """The left agents, in order."""
        return [self._left_keys[name] for name in self._description.names("left")]

    @property
    def right(self) -> list[Key]:
        """The right agents, in order. Where there are supervisors, these are they."""
        return [self._right_keys[name] for name in self._description.names("right")]

    @property
    def places(self) -> list[Key]:
        """The right agents, or their projects where there are supervisors."""
        return [self._place_keys[name] for name in self._description.places()]

    def solve(
        self,
        rule: Rule | None = None,
        *,
        aims: Aims | None = None,
        levels: int | None = None,
        keep: Matching | None = None,
        proposer: Side = "left",
        ties: Ties | None = None,
        seed: int | None = None,
        voters: Voters = "both",
        fill: bool = False,
        time_limit: float | None = None,
    ) -> Result:
        """Finds a matching, and checks its certificate.

        Args:
            rule: "popular", the default, is the largest matching that loses no vote. Under "stable"
                no two agents would rather be together. "largest" has the most pairs, and "best" is
                optimal for the aims; each is popular among its equals.
            aims: For "best", most important first: "size", "ranks", "right-ranks", "greedy",
                "generous", "weights", "even-left", "even-right" or "keep". The default is size and
                ranks, with keep between them if it is given.
            levels: In place of a rule, K levels, for at least K/(K+1) of the largest size.
            keep: For "best", an earlier matching of which to keep the most pairs.
            proposer: The side that makes the offers, and does better for it.
            ties: Under "listed", the default, the entry written first wins. "lottery" draws lots,
                "keep" breaks no tie beforehand, and "refuse" makes one an error.
            seed: The seed of the lottery, 0 by default. It also serves "keep" and `fill`.
            voters: With "left", only that side votes, by its lists as written.
            fill: After the rule, gives free seats to those without one: unmet minimums first, and
                then the emptiest places.
            time_limit: Seconds, after which `TimeLimitError` is raised. The search for a plan has
                60 by default, and then gives its best so far with a warning: see `optimality`.

        Raises:
            InfeasibleError: If only the left side votes, and no matching is popular.
            UnsupportedError: If the rule cannot honour the market's minimums.

        Warns:
            ShortfallWarning: If the result misses minimums.
        """
        request = _questions.request(
            rule=rule,
            aims=aims,
            levels=levels,
            keep=keep,
            proposer=proposer,
            voters=voters,
            fill=fill,
            time_limit=time_limit,
        )
        name = request.rule()
        tie_rule = _questions.tie_rule(request, ties, seed, TieRule())
        solution = self._assemble(tie_rule).allocate(request)
        announce(solution.notes())
        advise(solution.advice())
        if shortfall := solution.shortfall():
            warn(shortfall[1], ShortfallWarning)
        return Result(self, solution, name, tie_rule)

    def verify(
        self,
        matching: Matching,
        notion: Notion | None = None,
        *,
        among: Among | None = None,
        aims: Aims | None = None,
        keep: Matching | None = None,
        certificate: Mapping[str, Any] | Path | None = None,
        ties: Ties | None = None,
        seed: int | None = None,
        voters: Voters = "both",
        rule: Rule | None = None,
        levels: int | None = None,
        proposer: Side = "left",
        fill: bool = False,
        time_limit: float | None = None,
    ) -> Verdict:
        """Decides whether a matching has a property.

        Args:
            matching: A result, pairs, a dictionary by left agent, a data frame or a file.
            notion: By default what `rule` promises, or the certificate claims, or else "popular".
            among: The rivals. The default is "minimums" if the market has any, and else "all".
            aims: For rule="best" or among="best", as in `solve`.
            keep: The earlier matching, for the aim "keep".
            certificate: A certificate of the matching, or its file, which is checked first.
            ties: As in `solve`. A result is verified with its own ties and seed by default.
            seed: As in `solve`.
            voters: As in `solve`.
            rule: Checks all that this rule promises, so the keywords of `solve` serve here too.
            levels: As in `solve`.
            proposer: As in `solve`.
            fill: Also checks that the free seats were filled as `solve` promises.
            time_limit: Seconds, after which the verdict is undecided.
        """
        request = _questions.request(
            notion=notion,
            among=among,
            rule=rule,
            aims=aims,
            levels=levels,
            keep=keep,
            proposer=proposer,
            voters=voters,
            fill=fill,
            time_limit=time_limit,
        )
        proof = None
        if isinstance(certificate, Mapping):
            proof = _native.Input("certificate", json.dumps(dict(certificate)).encode())
        elif certificate is not None:
            proof = _files.table(certificate, "certificate")
        market = self._assemble(_questions.tie_rule(request, ties, seed, _ties_of(matching)))
        found = market.verify(request, _files.matching(matching, "matching"), proof)
        advise(found["notes"])
        witness = None if found["witness"] is None else self._with_keys(found["witness"])
        return Verdict(found["holds"], found["text"], witness)

    def compare(
        self,
        a: Matching,
        b: Matching,
        *,
        ties: Ties | None = None,
        seed: int | None = None,
        voters: Voters = "both",
    ) -> Comparison:
        """Holds the election between two matchings. The arguments are as in `verify`.

        Raises:
            InfeasibleError: If either is no matching of this market.
        """
        request = _questions.request(voters=voters)
        market = self._assemble(_questions.tie_rule(request, ties, seed, _ties_of(a, b)))
        held = market.compare(request, _files.matching(a, "a"), _files.matching(b, "b"))
        sides: list[Side] = ["left", "right"]
        for_a = dict(zip(sides, held["for_a"], strict=True))
        for_b = dict(zip(sides, held["for_b"], strict=True))
        return Comparison(held["vote_ab"], held["vote_ba"], for_a, for_b, held["text"])

    def fix(self, pairs: Matching) -> Self:
        """The market in which these pairs are in every result, even if nobody listed them."""
        return self._changed(self._description.fix(_files.matching(pairs, "pairs")))

    def forbid(self, pairs: Matching) -> Self:
        """The market in which these pairs are never matched. Ranks stay as written."""
        return self._changed(self._description.forbid(_files.pair_table(pairs, "pairs")))

    def without(self, *agents: Key, side: Side | None = None) -> Self:
        """The market from which these agents or projects have withdrawn.

        They stay in the lists, so the others' ranks and lots do not change. `side` is for a name
        that both sides have. A name that a project shares with a supervisor means the project.
        """
        prefix = "" if side is None else f"{side}:"
        return self._changed(
            self._description.without([prefix + name_of(agent) for agent in agents])
        )

    def resize(
        self,
        *,
        capacities: Mapping[Key, int] | None = None,
        minimums: Mapping[Key, int] | None = None,
        side: Side = "right",
    ) -> Self:
        """The market in which some agents or projects have other capacities or minimums."""
        capacities = as_mapping({} if capacities is None else capacities, "capacities")
        minimums = as_mapping({} if minimums is None else minimums, "minimums")
        most = {key: count(n, f"capacities[{key!r}]") for key, n in capacities.items()}
        least = {key: count(n, f"minimums[{key!r}]") for key, n in minimums.items()}
        limits = [(f"{side}:{name_of(key)}", least.get(key), most.get(key)) for key in most | least]
        return self._changed(self._description.resize(limits))

    def write(self, path: Path) -> None:
        """Saves the market. A .json file holds all of it; .csv, .xlsx and .txt hold capacities."""
        announce(self._description.write(self._output(path)))

    def _changed(self, description: _native.Description) -> Self:
        announce(description.notes()[len(self._description.notes()) :])
        market = copy.copy(self)
        market._description, market._assembled = description, {}
        return market

    def _assemble(self, ties: TieRule) -> _native.Market:
        """The market with its ties settled. The last is kept, for the next rule to use."""
        market = self._assembled.get(ties)
        if market is None:
            market = self._description.assemble(str(ties))
            announce(market.notes()[len(self._description.notes()) :])
            self._assembled = {ties: market}
        return market

    def _with_keys(self, pairs: Iterable[tuple[str, str]]) -> list[tuple[Key, Key]]:
        agents, places = self._left_keys, self._place_keys
        return [(agents[left], places[right]) for left, right in pairs]

    def _keys_of(self, side: Side) -> tuple[Keys, Keys]:
        """The keys of a side's agents, and of the entries of their lists."""
        own = self._left_keys if side == "left" else self._right_keys
        if self._names_contracts:
            return own, self._contract_keys
        return own, self._place_keys if side == "left" else self._left_keys

    def _output(self, path: Path) -> _native.Output:
        return _native.Output(path, self._inputs)

    def __repr__(self) -> str:
        return f"<Market of {len(self.left)} left and {len(self.right)} right agents>"


def _ties_of(*matchings: Matching) -> TieRule:
    """What was done with the ties for the first result among these."""
    return next((one._ties for one in matchings if isinstance(one, Result)), TieRule())
