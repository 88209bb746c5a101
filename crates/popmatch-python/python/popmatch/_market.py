"""A market, and what can be asked of it."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from . import _dictionaries, _files, _matrices, _native, _questions
from ._dictionaries import Capacities, Constraints, Draft, Drafter, Limits, Lists, Minimums, Weights
from ._errors import (
    InputError,
    ShortfallWarning,
    advise,
    announce,
    is_logging,
    warn,
)
from ._files import Matching, Path
from ._findings import Comparison, Verdict
from ._naming import Naming
from ._questions import Aims, Among, FixedInKeep, Notion, Rule, Ties, Voters
from ._result import ResultState
from ._state import MarketState
from ._values import Key, Side, as_mapping, count, in_order, is_float


class Result(ResultState):
    """A matching whose certificate has been checked. `Market.solve` makes one.

    It has a length, and iterates over its pairs. Where there are supervisors, the right side of a
    pair is the project.

    Attributes:
        market: The market that was solved.
        rule: The rule, with any aims or levels.
    """

    market: "Market"


class Market(MarketState):
    """Two sides of agents with their lists and limits. It never changes: each change is a new one.

    The left side are the applicants, and the right side the places. A key is any hashable value,
    and results give the same keys back. Markets can be pickled, copied and compared.

    Args:
        left: Each agent's list, best first. An inner list, set or plain tuple is a tie.
        right: The same for the places. Without it, each place ties all its applicants.
        capacities: One number for all places, or a dictionary in which None is no limit. The
            default is 1, or no limit for an agent with a constraint.
        minimums: One number for all places, or a dictionary. The default is 0.
        constraints: For some places, one of `popmatch.constraints`; or one of
            `popmatch.matroids`, whose element i is entry i of the agent's list; or a callable that
            says whether a frozenset of partners is allowed, and must be a matroid.
        weights: For some applicants, {entry of its list: number}, for the aim "weights".
            Floats are rounded as in `from_matrix`. Other numbers stay exact, or are refused.
        left_capacities: As `capacities`, for the applicants.
        left_minimums: As `minimums`, for the applicants.
        left_constraints: As `constraints`, for the applicants.
        right_weights: As `weights`, for the places. The two weights of a pair add up.
        supervisors: Each project's supervisor. The applicants then list projects, `capacities` are
            the projects', and `right` has the supervisors' lists of students.
        loads: The supervisors' total capacities. The default is no limit.
        contracts: {contract: (applicant, place)}. Lists and constraints then name contracts.
        limits: For some places, each `constraints.Group` with its limit. They may cross.
        left_limits: As `limits`, for the applicants.
        close_below_minimum: Each place or project runs with at least its minimum, or not at all.
        together: Groups of applicants who get the same places, which may be none.
        apart: Groups of applicants of whom no two share a place.
        periods: Their names. Each place runs in each with its seats, and an applicant gets one
            place in each, or up to its `left_capacities`, and none twice.

    Closing, groups and limits that cross need the rule "best", which is then the default.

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
        left = as_mapping(left, "left")
        lists = _dictionaries.lists_of(left, "left")
        projects = {} if supervisors is None else as_mapping(supervisors, "supervisors")
        naming = Naming()
        if any(map(naming.is_tie, projects.values())):
            raise InputError(
                "expected {project: supervisor}, with one for each", place="supervisors"
            )

        # All keys get their names before any list is read.
        declared: Iterable[Key]
        if right is not None:
            declared = right = as_mapping(right, "right")
        elif supervisors is not None:
            declared = dict.fromkeys(projects.values())
        elif hasattr(capacities, "items"):
            declared = as_mapping(capacities, "capacities")
        else:
            declared = _dictionaries.mentioned(lists, naming)
        groups = (left, declared, projects, contracts or ())
        agents, holders, offered, contracted = map(naming.declare, groups)
        owners = dict(zip(offered[0], map(naming.of, projects.values()), strict=True))

        applicants = Drafter("left", agents[0], lists, naming)
        if right is None:
            rankings = _dictionaries.indifferent(applicants.agents, holders[0], owners)
        else:
            rankings = _dictionaries.lists_of(right, "right")
        places = Drafter("right", holders[0], rankings, naming)
        draft = Draft((applicants.agents, places.agents))
        if supervisors is not None:
            # Each project has one seat unless it is given more, and a supervisor any number.
            seats = _dictionaries.by_name(offered[0], capacities, "capacities", naming)
            seats = _dictionaries.as_capacities(seats, "capacities")
            draft.projects = [(name, owner, seats.get(name, 1)) for name, owner in owners.items()]
            places.agents.capacities = dict.fromkeys(holders[0])
            places.capacities(loads, "loads")
        else:
            places.capacities(capacities, "capacities")
        further: tuple[tuple[object, Callable[[Any, str], None], str], ...] = (
            (minimums, places.minimums, "minimums"),
            (right_weights, places.weights, "right_weights"),
            (limits, places.limits, "limits"),
            (left_capacities, applicants.capacities, "left_capacities"),
            (left_minimums, applicants.minimums, "left_minimums"),
            (weights, applicants.weights, "weights"),
            (left_limits, applicants.limits, "left_limits"),
        )
        for given, read, argument in further:
            if given is not None:
                read(given, argument)
        if constraints is not None or left_constraints is not None:
            places.constraints(constraints, "constraints", contracted if contracts else agents)
            partners = contracted if contracts else holders
            applicants.constraints(left_constraints, "left_constraints", partners)
        for name, (one, other) in zip(contracted[0], (contracts or {}).values(), strict=True):
            draft.contracts.append((name, naming.of(one), naming.of(other)))

        self._start(draft, [])
        self._naming, self._names_contracts = naming, bool(contracts)
        self._left_keys, self._right_keys, self._contract_keys = (
            agents[1],
            holders[1],
            contracted[1],
        )
        self._place_keys = offered[1] if projects else holders[1]
        if weights is not None or right_weights is not None:
            self._number = _kind_of_numbers(weights, right_weights)
        friends = [naming.each(group, "a group of together") for group in together]
        rivals = [naming.each(group, "a group of apart") for group in apart]
        if close_below_minimum or friends or rivals or periods is not None:
            named = None if periods is None else list(map(str, in_order(periods, "periods")))
            self._apply("with_side_constraints", close_below_minimum, friends, rivals, named)
        if periods is not None and left_capacities is not None:
            # A capacity of 1 that was asked for stays 1.
            own = applicants.agents.capacities.items()
            self._apply("resize", [(f"left:{name}", None, n) for name, n in own])

    @classmethod
    def from_matrix(
        cls,
        *,
        scores: Any = None,
        costs: Any = None,
        right_scores: Any = None,
        right_costs: Any = None,
        capacities: Capacities | Sequence[int] = None,
        minimums: Minimums | Sequence[int] = None,
        left_capacities: Capacities | Sequence[int] = None,
        left_minimums: Minimums | Sequence[int] = None,
    ) -> Self:
        """The market with an applicant for each row, and a place for each column.

        A matrix is a NumPy array, a list of lists, a SciPy sparse matrix as CSR, CSC or COO, or a
        data frame. The keys are the numbers of the rows and columns, or a frame's labels, which
        without an index are a first column of text. NaN, None or an entry that is not stored means
        "no", and so does an infinite cost; 0 is a value like any other.
        Unless the places rank, `solve()` gives the best total among the largest matchings.

        Floats are rounded to the finest common decimal that their sums allow. If that could hide a
        millionth of the total, `solve` raises `LimitError`. Integers stay exact.

        Args:
            scores: Higher is better. They rank the places, and are the pairs' weights.
            costs: In place of `scores`, where lower is better.
            right_scores: How the places rank, in the same shape. They add no weight. Without them,
                each place ties its applicants.
            right_costs: In place of `right_scores`.
            capacities: One number for all places, one for each in turn, or a dictionary.
            minimums: The same, for their minimums.
            left_capacities: As `capacities`, for the rows.
            left_minimums: As `minimums`, for the rows.
        """
        if (scores is None) == (costs is None):
            raise TypeError("pass one of scores and costs")
        if right_scores is not None and right_costs is not None:
            raise TypeError("pass at most one of right_scores and right_costs")
        left = (
            _matrices.matrix(scores, "scores")
            if costs is None
            else _matrices.matrix(costs, "costs")
        )
        right = None
        for given, argument in ((right_scores, "right_scores"), (right_costs, "right_costs")):
            right = right if given is None else _matrices.matrix(given, argument, left)
        naming, sides, keys = Naming(), [], []
        for labels, least, most, prefix in (
            (left.labels[0], left_minimums, left_capacities, "left_"),
            (left.labels[1], minimums, capacities, ""),
        ):
            if len(set(labels)) < len(labels):
                raise InputError(
                    "a label stands twice; keep one", place="the rows" if prefix else "the columns"
                )
            names, own = naming.declare(labels)
            lower = _matrices.limits(names, least, f"{prefix}minimums", naming)
            upper = _matrices.limits(names, most, f"{prefix}capacities", naming)
            sides.append([(name, lower.get(name) or 0, upper.get(name, 1)) for name in names])
            keys.append(own)
        are_costs = (costs is not None, right_costs is not None)
        market = cls._of(_matrices.MatrixDraft((sides[0], sides[1]), (left, right), are_costs), [])
        market._naming, market._left_keys = naming, keys[0]
        market._right_keys = market._place_keys = keys[1]
        market._number, market._sign = int if left.is_whole else float, -1 if are_costs[0] else 1
        return market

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
        draw: str | None = None,
        fixed_in_keep: FixedInKeep | None = None,
        after: Matching | None = None,
        after_waiting: _files.TableSource | None = None,
        returning: Iterable[Key] = (),
        wording: Path | None = None,
    ) -> Result:
        """Finds a matching, and checks its certificate.

        Args:
            rule: "popular" is the largest matching that loses no vote. Under "stable" no two
                agents would rather be together. "largest" has the most pairs, and "best" is optimal
                for the aims; each is popular among its equals. Under "eadam" and "ttc" no
                applicant can gain unless another loses. The default is "best" with `aims`, `keep`
                or side constraints; else "stable" with priorities, reserves or one order for all
                places; else "popular" if the places rank or no list has a tie; and else "best".
            aims: For "best", most important first: "size", "ranks", "right-ranks", "both-ranks",
                "greedy", "generous", "weights", "even-left", "even-right" or "keep". The default is
                size, keep, even-left, weights and ranks, as far as they apply. For "stable", the
                sums of ranks, "weights" and "keep" choose among the stable matchings.
            levels: In place of a rule, K levels, for at least K/(K+1) of the largest size.
            keep: For "best", an earlier matching. Its fixed pairs stay, and the most of its others.
            proposer: The side that makes the offers, and does better for it.
            ties: With "keep", the default, a lottery chooses among equal results. "lottery" breaks
                every tie, "listed" lets the entry written first win, and "refuse" stops at one.
            seed: In place of `draw`, a lottery by this seed and the order of the agents.
            voters: With "left", only that side votes, by its lists as written.
            fill: After the rule, gives free seats to those without one: unmet minimums first, and
                then the emptiest places.
            time_limit: Seconds, after which `TimeLimitError` is raised. The search for a plan
                gives its best so far instead, with a warning.
            draw: A lottery by name: the lowest SHA-256 of "TEXT:NAME" comes first. Without `ties`,
                it breaks every tie. The default text is a digest of all the names.
            fixed_in_keep: With "move", the fixed pairs of `keep` may move like any other.
            after: The result or the workbook that was announced. No rule runs: nobody loses a
                seat, and each free seat goes to the first on its waiting list who fits.
            after_waiting: The published waiting lists, if `after` has only the pairs.
            returning: Those who had withdrawn in `after`, and now take part again.
            wording: A file with the sentences of the letters, as `popmatch wording` prints it.

        Raises:
            AmbiguousError: If the tables do not give the seats, or whether places accept those whom
                they did not rank: each of its `remedies` then has `options` for `read`. Also if the
                default is "stable" and misses a minimum: the `options` are then for `solve`.
            InfeasibleError: If only the applicants vote, and no matching is popular.
            UnsupportedError: If the rule cannot honour the market's minimums.

        Warns:
            ShortfallWarning: If the result misses minimums.
        """
        settings = _questions.settings(
            rule=rule,
            aims=aims,
            levels=levels,
            keep=None if keep is None else self._input(keep, "keep"),
            fixed_in_keep=fixed_in_keep,
            proposer=proposer,
            ties=ties,
            seed=seed,
            draw=draw,
            voters=voters,
            fill=fill,
            time_limit=time_limit,
            files=self._announcement(after, after_waiting)
            | ({} if wording is None else {"wording": _files.table(wording, "wording")}),
        )
        settings = [*settings, *(("returning", self._naming.of(key)) for key in returning)]
        job = _native.Job(settings)
        job.check()
        solution = self._assemble(job).allocate(job)
        announce(solution.notes())
        if is_logging():
            announce(solution.rationale())
        advise(solution.advice())
        if shortfall := solution.shortfall():
            warn(shortfall[1], ShortfallWarning)
        return Result(self, solution, settings)

    def odds(
        self,
        rule: Rule | None = None,
        *,
        draws: int = 1000,
        aims: Aims | None = None,
        levels: int | None = None,
        proposer: Side = "left",
        ties: Ties | None = None,
        draw: str | None = None,
        voters: Voters = "both",
        fill: bool = False,
    ) -> dict[Key, dict[Key | None, float]]:
        """For each applicant, the share of so many lotteries that give each place, or None.

        The other arguments are as in `solve`. The draws are the same on every run. About 19 of 20
        shares are within 1 / sqrt(draws) of the true chance.
        """
        settings = _questions.settings(
            rule=rule,
            aims=aims,
            levels=levels,
            proposer=proposer,
            ties=ties,
            draw=draw,
            voters=voters,
            fill=fill,
        )
        if count(draws, "draws") == 0:
            raise InputError("it needs at least one", place="draws")
        job = _native.Job(settings)
        job.check()
        odds: dict[Key, dict[Key | None, float]] = {}
        for applicant, place, share in job.odds(self._description, draws):
            own = odds.setdefault(self._left_keys[applicant], {})
            own[None if place is None else self._place_keys[place]] = share
        return odds

    def _announcement(
        self, after: Matching | None, waiting: _files.TableSource | None
    ) -> dict[str, _files.Given]:
        """The files that a later round starts from."""
        files: dict[str, _files.Given] = {}
        if isinstance(after, Result):
            workbook, lists = after._solution.announcement()
            files["after"] = _native.Input("after", workbook)
            files["after-waiting"] = _native.Input("after", lists)
        elif after is not None:
            files["after"] = self._input(after, "after")
        if waiting is not None:
            files["after-waiting"] = _files.table(waiting, "after_waiting")
        return files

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
        voters: Voters | None = None,
        rule: Rule | None = None,
        levels: int | None = None,
        proposer: Side | None = None,
        fill: bool = False,
        time_limit: float | None = None,
        draw: str | None = None,
        fixed_in_keep: FixedInKeep | None = None,
        after: Matching | None = None,
        after_waiting: _files.TableSource | None = None,
        best_rival: bool = False,
    ) -> Verdict:
        """Decides whether a matching has a property.

        Args:
            matching: A result, pairs, a dictionary by applicant, a data frame, a file, or a
                solution of the package `matching`.
            notion: By default what `rule` promises, or the certificate claims. Otherwise it is
                "popular" for strict lists, and with ties what a result's own rule, or else the
                default one, promises.
            among: The rivals. The default is "minimums" if the market has any, and else "all".
            aims: For rule="best" or among="best", as in `solve`.
            keep: The earlier matching, for the aim "keep".
            certificate: A certificate of the matching, or its file, which is checked first.
            ties: As in `solve`. By default, a result or a certificate brings its ties and lottery.
            seed: As in `solve`.
            voters: As in `solve`.
            rule: Checks all that this rule promises, so the keywords of `solve` serve here too.
            levels: As in `solve`.
            proposer: As in `solve`.
            fill: Also checks that the free seats were filled as `solve` promises.
            time_limit: Seconds, after which the verdict is undecided.
            draw: As in `solve`.
            fixed_in_keep: As in `solve`.
            after: Checks that nobody has lost a seat of this announcement, or was passed over.
            after_waiting: As in `solve`.
            best_rival: Makes the witness the rival that wins by the most, and gives the `margin`.
        """
        settings = _questions.settings(
            notion=notion,
            best_rival=best_rival,
            among=among,
            rule=rule,
            aims=aims,
            levels=levels,
            keep=None if keep is None else self._input(keep, "keep"),
            fixed_in_keep=fixed_in_keep,
            proposer=proposer,
            ties=ties,
            seed=seed,
            draw=draw,
            voters=voters,
            fill=fill,
            time_limit=time_limit,
            files=self._announcement(after, after_waiting),
        )
        asks_nothing = all(one is None for one in (notion, among, rule, levels, certificate))
        job = _job_of([matching], with_its_rule=asks_nothing and not best_rival)
        job = job.merge(_native.Job(settings))
        market, proof = self, None
        if isinstance(certificate, Mapping):
            proof = _native.Input("certificate", json.dumps(dict(certificate)).encode())
        elif certificate is not None:
            proof = _files.table(certificate, "certificate")
        if proof is not None:
            market, job = self._read_for(proof), job.adopt(proof)
        found = market._assemble(job).verify(job, self._input(matching, "matching"), proof)
        advise(found["notes"])
        witness, blocking = (
            None if pairs is None else self._with_keys(pairs)
            for pairs in (found["witness"], found["blocking"])
        )
        return Verdict(found["holds"], found["text"], witness, blocking, found["margin"])

    def enumerate(
        self, *, ties: Ties | None = None, seed: int | None = None, draw: str | None = None
    ) -> Iterator[list[tuple[Key, Key]]]:
        """Every stable matching as a list of pairs, from the applicants' best to the places'.

        There can be exponentially many, so each is made when it is asked for. Ties are broken
        first, with a warning. The arguments are as in `solve`.
        """
        stable = self._stable_matchings(ties, seed, draw)
        return map(self._with_keys, iter(stable.next_matching, None))

    def stable_pairs(
        self, *, ties: Ties | None = None, seed: int | None = None, draw: str | None = None
    ) -> dict[tuple[Key, Key], bool]:
        """Each pair that some matching of `enumerate` has, and whether all of them have it."""
        in_some, in_all = map(self._with_keys, self._stable_matchings(ties, seed, draw).pairs())
        return dict.fromkeys(in_some, False) | dict.fromkeys(in_all, True)

    def _stable_matchings(
        self, ties: Ties | None, seed: int | None, draw: str | None
    ) -> _native.Stable:
        job = _native.Job(_questions.settings(ties=ties, seed=seed, draw=draw))
        stable = self._assemble(job).stable_matchings()
        advise(stable.notes())
        return stable

    def compare(
        self,
        a: Matching,
        b: Matching,
        *,
        ties: Ties | None = None,
        seed: int | None = None,
        draw: str | None = None,
        voters: Voters | None = None,
    ) -> Comparison:
        """Holds the election between two matchings. The arguments are as in `verify`.

        Raises:
            InfeasibleError: If either is not a matching of this market.
        """
        settings = _questions.settings(ties=ties, seed=seed, draw=draw, voters=voters)
        job = _job_of([a, b], with_its_rule=False).merge(_native.Job(settings))
        held = self._assemble(job).compare(job, self._input(a, "a"), self._input(b, "b"))
        sides: list[Side] = ["left", "right"]
        for_a = dict(zip(sides, held["for_a"], strict=True))
        for_b = dict(zip(sides, held["for_b"], strict=True))
        return Comparison(held["vote_ab"], held["vote_ba"], for_a, for_b, held["text"])

    def fix(self, pairs: Matching) -> Self:
        """The market in which these pairs are in every result, even if nobody listed them."""
        return self._changed("fix", self._input(pairs, "pairs"))

    def forbid(self, pairs: Matching) -> Self:
        """The market in which these pairs are never matched. Ranks stay as written."""
        return self._changed("forbid", self._input(pairs, "pairs"))

    def without(self, *agents: Key, side: Side | None = None) -> Self:
        """The market from which these agents or projects have withdrawn.

        They stay in the lists, so the others' ranks and tickets do not change. `side` is for a name
        that both sides have. A name that a project shares with a supervisor means the project.
        """
        prefix = "" if side is None else f"{side}:"
        return self._changed("without", [prefix + self._naming.of(agent) for agent in agents])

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
        limits = [
            (f"{side}:{self._naming.of(key)}", least.get(key), most.get(key))
            for key in most | least
        ]
        return self._changed("resize", limits)

    def write(self, path: Path) -> None:
        """Saves the market. A .json file holds all of it; .csv, .xlsx and .txt hold capacities."""
        announce(self._description.write(_native.Output(path, self._inputs)))

    def __repr__(self) -> str:
        return f"<Market of {len(self.left)} applicants and {len(self.places)} places>"


def _kind_of_numbers(*weights: Weights) -> Callable[[str], Any]:
    """The type of a sum of these weights."""
    numbers = [
        n
        for side in weights
        if side is not None
        for own in _values_of(side)
        for n in _values_of(own)
    ]
    if any(map(is_float, numbers)):
        return float
    if any(isinstance(number, Decimal | str) for number in numbers):
        return Decimal
    return Fraction if any(isinstance(number, Fraction) for number in numbers) else int


def _values_of(mapping: Any) -> list[Any]:
    return [value for _, value in mapping.items()]


def _job_of(matchings: Iterable[Matching], *, with_its_rule: bool) -> _native.Job:
    """The ties and the lottery of the first result among these, and its rule if ties need it."""
    result = next((one for one in matchings if isinstance(one, Result)), None)
    if result is None:
        return _native.Job([])
    keys = ["ties", "draw", "seed"]
    if with_its_rule and result._solution.has_ties():
        keys += ["rule", "levels", "aims", "keep", "fixed-in-keep", "proposer", "voters"]
    if with_its_rule:
        keys += ["after", "after-waiting", "returning"]
    return _native.Job([setting for setting in result._settings if setting[0] in keys])
