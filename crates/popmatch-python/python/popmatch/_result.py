"""A solved market."""

import html
import json
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _files, _native
from ._errors import PopmatchWarning, as_options
from ._files import Path
from ._findings import Explanation, Missed
from ._questions import Settings
from ._state import MarketState
from ._values import Key, Side

if TYPE_CHECKING:
    import pandas

_SHOWN_ROWS = 10
_NO_RULE = "waiting-list"
"""The `rule` of a round after the announcement."""


@dataclass(frozen=True)
class Move:
    """An applicant who lost some places of the earlier matching, with its new ones."""

    agent: Key
    lost: list[Key]
    gained: list[Key]


@dataclass(frozen=True)
class Change:
    """An applicant whose seats have changed. With periods, each seat is a (place, period)."""

    agent: Key
    had: list[Any]
    has: list[Any]


class ResultState:
    """All of a `Result` that needs no `Market`."""

    def __init__(self, market: MarketState, solution: _native.Solution, settings: Settings) -> None:
        self.market = market
        self.rule = solution.rule() or _NO_RULE
        self._solution = solution
        self._settings = settings
        self._inputs = market._inputs + _files.paths(value for _, value in settings)
        # A certificate does not tell this, so a pickle keeps it.
        self._optimality = solution.optimality()

    @cached_property
    def pairs(self) -> list[tuple[Key, Key]]:
        """Each pair as (left, right), in the applicants' order."""
        return self.market._with_keys(self._solution.pairs())

    @cached_property
    def by_left(self) -> dict[Key, list[Key]]:
        """Each applicant with its partners, best first. An unplaced one has an empty list."""
        held: dict[Key, list[Key]] = {agent: [] for agent in self.market.left}
        for agent, place in self.pairs:
            held[agent].append(place)
        return held

    @cached_property
    def by_right(self) -> dict[Key, list[Key]]:
        """Each place with its members, best first by its own ranks."""
        held: dict[Key, list[Key]] = {place: [] for place in self.market.places}
        ranks = [right_rank or 0 for _, right_rank, *_ in self._solution.details()]
        # A fixed or filled pair may have no rank, and then comes last.
        order = sorted(range(len(ranks)), key=lambda at: (ranks[at] == 0, ranks[at]))
        for agent, place in (self.pairs[at] for at in order):
            held.setdefault(place, []).append(agent)
        return held

    @property
    def contracts(self) -> list[Key]:
        """The chosen contracts, if the market names any."""
        chosen = (contract for _, _, contract, *_ in self._solution.details())
        return [self.market._contract_keys[name] for name in chosen if name is not None]

    @property
    def unplaced(self) -> list[Key]:
        """The applicants without a pair, but for those who have withdrawn."""
        return [self.market._left_keys[name] for name in self._solution.unplaced()]

    @cached_property
    def timetable(self) -> dict[str, list[tuple[Key, Key]]]:
        """The pairs of each period. It is empty in a round without periods."""
        pairs: dict[str, list[tuple[Key, Key]]] = {name: [] for name in self._solution.periods()}
        for pair, (_, _, _, period, *_) in zip(self.pairs, self._solution.details(), strict=True):
            if period is not None:
                pairs[period].append(pair)
        return pairs

    @property
    def closed(self) -> list[Any]:
        """The places that do not run because they miss their minimum, or each (place, period)."""
        return self._sessions(self._solution.closed())

    def _sessions(self, sessions: list[tuple[str, str | None]]) -> list[Any]:
        places = self.market._place_keys
        return [places[name] if when is None else (places[name], when) for name, when in sessions]

    @property
    def optimality(self) -> Literal["certified", "solver", "open"]:
        """What shows that no other plan is better: a certificate, the solver, or nothing.

        An "open" plan is the best that the search found, and the summary says how far from
        the best it can be. A result that needs no plan is "certified".
        """
        return self._optimality

    @property
    def total(self) -> Any:
        """The sum of the pairs' weights, scores or costs, in the caller's units and kind of number.

        It is None in a market without them. Filled pairs do not count.
        """
        digits = self._solution.total()
        return None if digits is None else self.market._sign * self.market._number(digits) + 0

    @property
    def options(self) -> dict[str, Any]:
        """The keywords of `solve` that give this result again, whatever the defaults are.

        They are the rule, the aims, the proposer, the ties and the lottery. Add any `keep` or
        `after`.
        """
        options = as_options(self._solution.settings())
        numbers = {name: int(options[name]) for name in ("levels", "seed") if name in options}
        return options | numbers | ({"fill": True} if "fill" in options else {})

    @property
    def advice(self) -> list[str]:
        """Why the result may not be what was meant, and what to pass instead."""
        return [text for _, text in self._solution.advice()]

    @property
    def shortfall(self) -> int:
        """The total by which the minimums are missed."""
        found = self._solution.shortfall()
        return found[0] if found else 0

    @property
    def moves(self) -> list[Move]:
        """Those who lost a place of the matching of `keep` or `after`."""
        agents, places = self.market._left_keys, self.market._place_keys
        return [
            Move(agents[name], [places[old] for old in lost], [places[new] for new in gained])
            for name, lost, gained in self._solution.moves()
        ]

    @property
    def changes(self) -> list[Change]:
        """Those whose seats differ from the matching of `after` or `keep`, and who must be told."""
        return [
            Change(self.market._left_keys[name], self._sessions(had), self._sessions(has))
            for name, had, has in self._solution.changes()
        ]

    @property
    def certificate(self) -> dict[str, Any]:
        """The proof, as its JSON file has it. `Market.verify` takes it. `after` leaves none."""
        certificate: dict[str, Any] = json.loads(self._solution.certificate_json())
        return certificate

    def explain(
        self, agent: Key, *, side: Side | None = None, names: bool = False, anonymous: bool = True
    ) -> Explanation:
        """Says why an agent of either side, or a project, missed each better option.

        Args:
            agent: Its key or name.
            side: Where to look, if both sides have the name.
            names: Names the others on its side, with their ranks and quotas.
            anonymous: The opposite of `names`.
        """
        anonymous = anonymous and not names
        text, data = self._solution.explain(self.market._naming.of(agent), side, anonymous)
        facts = json.loads(data)
        own, options = self.market._keys_of(facts["side"])
        if facts["side"] == "right" and facts["name"] not in self.market._description.names(
            "right"
        ):
            own = self.market._place_keys
        got = [choice["option"] for choice in facts["got"]] + facts.get("filled", [])
        missed = [
            Missed(options[one["option"]], one["rank"], one["reason"], one["text"])
            for one in facts["missed"]
        ]
        return Explanation(
            own[facts["name"]], facts["side"], [options[o] for o in got], missed, text
        )

    def to_frame(self) -> "pandas.DataFrame":
        """The pairs with their ranks, in the columns of the matching's file. It needs pandas."""
        try:
            import pandas
        except ImportError as error:
            raise ImportError("to_frame needs pandas: pip install pandas") from error
        columns = self._columns()
        frame = pandas.DataFrame(columns)
        for name in ("left_rank", "right_rank"):
            frame[name] = pandas.array(columns[name], dtype="Int64")
        return frame

    def write(self, path: Path, *, bom: bool = False) -> None:
        """Writes the matching to a .csv, .json or .xlsx file. `bom` is for CSV that Excel opens."""
        self._solution.write(self._output(path), bom)

    def write_people(self, path: Path, *, bom: bool = False) -> None:
        """Writes a row for each applicant, with a message to send, to a .csv or .xlsx file.

        CSV starts with a byte-order mark, with or without `bom`.
        """
        self._solution.write_people(self._output(path), bom)

    def write_waiting(self, path: Path, *, bom: bool = False) -> None:
        """Writes each place's waiting list to a .csv or .xlsx file."""
        self._solution.write_waiting(self._output(path), bom)

    def write_changes(self, path: Path) -> None:
        """Writes a row for each of the `changes`, with a message, to a .csv or .xlsx file."""
        self._solution.write_changes(self._output(path))

    def write_certificate(self, path: Path) -> None:
        """Writes the certificate as JSON."""
        self._output(path).save(self._solution.certificate_json())

    def write_reasons(
        self, path: Path, *, side: Side = "left", names: bool = False, anonymous: bool = True
    ) -> None:
        """Writes what `explain` says to everyone on a side, as a .csv, .json or .xlsx file."""
        self._solution.write_reasons(self._output(path), side, anonymous and not names)

    def report(self, path: Path | None = None, *, title: str = "Allocation report") -> str | None:
        """Makes the web page that compares the rules and explains this result.

        It is written to the path, or returned if there is none.
        """
        page = self._solution.report(title, [file.name for file in self.market._inputs])
        if path is None:
            return page.decode()
        self._output(path).save(page)
        return None

    def _columns(self) -> dict[str, list[Any]]:
        details = self._solution.details()
        columns: dict[str, list[Any]] = {
            "left": [left for left, _ in self.pairs],
            "right": [right for _, right in self.pairs],
        }
        for at, name in enumerate(["left_rank", "right_rank", "contract", "period", "placed_by"]):
            cells = [row[at] for row in details]
            if name.endswith("rank") or any(cells):
                columns[name] = cells
        for at, (heading, _) in enumerate(details[0][-1] if details else []):
            while heading in columns:
                heading += " (shown)"
            columns[heading] = [shown[at][1] for *_, shown in details]
        return columns

    def _output(self, path: Path) -> _native.Output:
        return _native.Output(path, self._inputs)

    def _as_pairs(self, name: str) -> _native.Pairs:
        both = zip(self._solution.pairs(), self._solution.details(), strict=True)
        rows = [(*names, contract, period, how) for names, (_, _, contract, period, how, _) in both]
        return _native.Pairs(name, rows)

    def __getstate__(self) -> dict[str, Any]:
        proof = None if self.rule == _NO_RULE else self._solution.certificate_json()
        return vars(self) | {"_solution": proof, "_text": self._text}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        job, proof = _native.Job(self._settings), state["_solution"]
        with warnings.catch_warnings():
            # They were given when it was solved.
            warnings.simplefilter("ignore", PopmatchWarning)
            market = self.market._assemble(job)
        if proof is None:
            self._solution = market.allocate(job)
        else:
            self._solution = market.restore(job, _native.Input("certificate", proof))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ResultState):
            return NotImplemented
        own, theirs = ((one.rule, one.pairs, one.timetable) for one in (self, other))
        return own == theirs and self.market == other.market

    def __hash__(self) -> int:
        return hash(self.rule)

    def __len__(self) -> int:
        return len(self.pairs)

    def __iter__(self) -> Iterator[tuple[Key, Key]]:
        return iter(self.pairs)

    def __str__(self) -> str:
        return self._text

    @cached_property
    def _text(self) -> str:
        heading = f"rule {self.rule}, certificate checked"
        if self.rule == _NO_RULE:
            heading = self._solution.heading()
        summary = f"{heading}: {self._solution.summary()}"
        notes = [text for _, text in self._solution.rationale()] + self.advice
        return "\n".join([summary, *(f"note: {text}" for text in notes)])

    def __repr__(self) -> str:
        return f"<Result of rule {self.rule}: {len(self)} pairs, {len(self.unplaced)} unplaced>"

    def _repr_html_(self) -> str:
        def row(tag: str, cells: list[Any]) -> str:
            texts = (html.escape("" if cell is None else str(cell)) for cell in cells)
            return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"

        columns = self._columns()
        first = range(min(len(self), _SHOWN_ROWS))
        body = "".join(row("td", [cells[at] for cells in columns.values()]) for at in first)
        caption = html.escape(f"Rule {self.rule}: {len(self)} pairs, {len(self.unplaced)} unplaced")
        if len(self) > _SHOWN_ROWS:
            caption += f". These are the first {_SHOWN_ROWS}."
        return (
            f"<table><caption>{caption}</caption><thead>{row('th', list(columns))}</thead>"
            f"<tbody>{body}</tbody></table>"
        )
