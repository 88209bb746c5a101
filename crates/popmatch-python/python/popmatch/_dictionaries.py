"""From the dictionaries of `Market(...)` to a draft, in which all is by name."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError, MeaningError, warn
from ._naming import Entry, Keys, Naming, are_strings
from ._values import Key, as_mapping, count, in_order, is_float, suggestion
from .constraints import Constraint, Group, _parts
from .matroids import Matroid, from_oracle

Lists: TypeAlias = Mapping[Key, Iterable[Any]]
Capacities: TypeAlias = int | Mapping[Key, int | None] | None
Minimums: TypeAlias = int | Mapping[Key, int] | None
Constraints: TypeAlias = Mapping[Key, Constraint | Matroid | Callable[[Any], object]] | None
Limits: TypeAlias = Mapping[Key, Iterable[Group]] | None
Weights: TypeAlias = Mapping[Key, Mapping[Key, float | Decimal | Fraction | str]] | None


@dataclass(frozen=True)
class OnKeys:
    """A test of sets of keys, as one of their positions."""

    test: Callable[[Any], object]
    keys: list[Key]

    def __call__(self, chosen: frozenset[int]) -> object:
        return self.test(frozenset(self.keys[at] for at in chosen))


@dataclass
class Agents:
    """One side, as the extension module takes it. The dictionaries are by name."""

    names: list[str]
    lists: list[tuple[Entry, ...]]
    capacities: dict[str, int | None] = field(default_factory=dict)
    minimums: dict[str, int] = field(default_factory=dict)
    constraints: dict[str, tuple[Any, ...]] = field(default_factory=dict)
    matroids: dict[str, tuple[list[str], Matroid]] = field(default_factory=dict)
    weights: dict[str, list[tuple[str, float | str]]] = field(default_factory=dict)
    limits: dict[str, list[tuple[list[str], int, str | None]]] = field(default_factory=dict)


@dataclass
class Draft:
    """All that `Market(...)` was told. It shares nothing that the caller could change."""

    sides: tuple[Agents, Agents]
    projects: list[tuple[str, str, int | None]] = field(default_factory=list)
    contracts: list[tuple[str, str, str]] = field(default_factory=list)

    def build(self) -> _native.Description:
        return _native.build(self.sides, self.projects, self.contracts)


class Drafter:
    """Fills one side in. Each argument is a dictionary by key, or one value for all."""

    def __init__(self, side: str, names: list[str], lists: list[list[Any]], naming: Naming) -> None:
        entries: list[tuple[Entry, ...]]
        if are_strings(chain.from_iterable(lists)):
            entries = list(map(tuple, lists))
        else:
            pairs = zip(names, lists, strict=True)
            entries = [naming.entries(own, f'{side} agent "{name}"') for name, own in pairs]
        self.agents, self._naming = Agents(names, entries), naming

    def _by_name(self, given: object, argument: str) -> dict[str, Any]:
        return by_name(self.agents.names, given, argument, self._naming)

    def capacities(self, given: Capacities, argument: str) -> None:
        self.agents.capacities |= as_capacities(self._by_name(given, argument), argument)

    def minimums(self, given: Minimums, argument: str) -> None:
        for name, minimum in self._by_name(given, argument).items():
            self.agents.minimums[name] = count(minimum, f"{argument}[{name!r}]")

    def limits(self, given: Limits, argument: str) -> None:
        for name, own in self._by_name(given, argument).items():
            self.agents.limits[name] = _parts(own, self._naming)

    def weights(self, given: Weights, argument: str) -> None:
        for name, own in self._by_name(given, argument).items():
            entries = as_mapping(own, f"{argument}[{name!r}]").items()
            self.agents.weights[name] = [(self._naming.of(key), _weight(n)) for key, n in entries]

    def constraints(
        self, given: Constraints, argument: str, partners: tuple[list[str], Keys]
    ) -> None:
        """`partners` is all that a list can name."""
        lists = dict(zip(self.agents.names, self.agents.lists, strict=True))
        for name, constraint in self._by_name(given, argument).items():
            place = f"{argument}[{name!r}]"
            if isinstance(constraint, Constraint):
                self.agents.constraints[name] = constraint._by_name(self._naming)
            elif isinstance(constraint, Matroid):
                members = spread(lists[name])
                if len(members) != len(constraint):
                    cause = f"it has {len(constraint)} elements, and the list {len(members)}"
                    raise InputError(cause, place=place)
                self.agents.matroids[name] = (members, constraint)
            elif callable(constraint) and not isinstance(constraint, type):
                members, keys = partners
                test = OnKeys(constraint, [keys[member] for member in members])
                self.agents.matroids[name] = (members, from_oracle(len(members), test))
            else:
                kinds = "one of popmatch.constraints or popmatch.matroids, or a callable"
                raise TypeError(f"{place} must be {kinds}")


def _weight(weight: Any) -> float | str:
    """A float, or the digits of a number that stays exact."""
    if is_float(weight):
        # A short float, such as NumPy's of 32 bits, means what it prints.
        return float(str(weight))
    if isinstance(weight, Fraction):
        places = next((n for n in range(29) if 10**n % weight.denominator == 0), None)
        return str(weight) if places is None else f"{weight * 10**places}e-{places}"
    return str(weight)


def lists_of(lists: Mapping[Key, Any], argument: str) -> list[list[Any]]:
    """Each agent's list as it was given."""
    return [
        entries if type(entries) is list else _as_list(key, entries, f"{argument}[{key!r}]")
        for key, entries in lists.items()
    ]


def _as_list(key: Key, entries: Any, place: str) -> list[Any]:
    has_numbers = hasattr(entries, "rename_axis") and entries.dtype.kind in "iuf"
    if has_numbers and (entries.name == key or entries.index.dtype.kind not in "iu"):
        raise MeaningError(
            "its numbers may be scores or places; pass the frame to Market.from_matrix if they "
            "are scores, and this row's tolist() if they are places",
            place=place,
        )
    return in_order(entries, place)


def by_name(known: list[str], given: object, argument: str, naming: Naming) -> dict[str, Any]:
    """A value for some of the agents, from a dictionary or from one value for all."""
    if given is None:
        return {}
    if not hasattr(given, "items"):
        return dict.fromkeys(known, given)
    mapping = as_mapping(given, argument)
    if are_strings(mapping) and list(mapping) == known:
        return dict(mapping)
    values = {naming.of(key): value for key, value in mapping.items()}
    if len(values) < len(mapping):
        raise MeaningError("two of its keys mean one agent; keep one", place=argument)
    strangers = sorted(values.keys() - known)
    # A stranger may be a misspelling of someone who would then silently get the default.
    if strangers and set(known) - values.keys():
        cause = f"no agent with a list on this side has that name{suggestion(strangers[0], known)}"
        raise InputError(cause, place=f"{argument}[{strangers[0]!r}]")
    if strangers:
        warn(f"{argument}: ignored {len(strangers)} without a list, such as {strangers[0]!r}")
    return {name: values[name] for name in known if name in values}


def as_capacities(given: dict[str, Any], argument: str) -> dict[str, int | None]:
    """None stays None, which is no limit."""
    return {
        name: None if capacity is None else count(capacity, f"{argument}[{name!r}]")
        for name, capacity in given.items()
    }


def spread(entries: Iterable[Entry]) -> list[str]:
    """Everyone on a list, with ties spread out."""
    return [name for entry in entries for name in ((entry,) if type(entry) is str else entry)]


def mentioned(lists: list[list[Any]], naming: Naming) -> list[Key]:
    """All whom the lists name, each once and in order."""
    found: dict[Key, None] = {}
    for entries in lists:
        for entry in entries:
            if type(entry) is str or not naming.is_tie(entry):
                found[entry] = None
            else:
                tie = sorted(entry, key=str) if isinstance(entry, set | frozenset) else entry
                found |= dict.fromkeys(one for one in tie if not naming.is_tie(one))
    return list(found)


def indifferent(left: Agents, right: list[str], owners: dict[str, str]) -> list[list[Any]]:
    """Lists in which each place ties its applicants. `owners` has any projects'."""
    applicants: dict[str, dict[str, None]] = {name: {} for name in right}
    for agent, entries in zip(left.names, left.lists, strict=True):
        for name in spread(entries):
            # An unknown name is left for the builder, whose error offers the nearest.
            applicants.get(owners.get(name, name), {})[agent] = None
    return [[list(tied)] if tied else [] for tied in applicants.values()]
