"""From the dictionaries of `Market(...)` to a description."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

from . import _native
from ._errors import InputError, warn
from ._values import Key, as_mapping, count, in_order, name_of, names, suggestion
from .constraints import Constraint, Group, _parts

Lists: TypeAlias = Mapping[Key, Iterable[Any]]
Capacities: TypeAlias = int | Mapping[Key, int | None] | None
Minimums: TypeAlias = int | Mapping[Key, int] | None
Constraints: TypeAlias = Mapping[Key, Constraint] | None
Limits: TypeAlias = Mapping[Key, Iterable[Group]] | None
Weights: TypeAlias = Mapping[Key, Mapping[Key, float | Decimal | str]] | None

_TIES = (list, tuple, set, frozenset)


@dataclass
class Agents:
    """One side, as the extension module takes it. The dictionaries are by name."""

    names: list[str]
    lists: list[list[Any]]
    capacities: dict[str, int | None] = field(default_factory=dict)
    minimums: dict[str, int] = field(default_factory=dict)
    constraints: dict[str, _native.Constraint] = field(default_factory=dict)
    weights: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    limits: dict[str, list[tuple[list[str], int, str | None]]] = field(default_factory=dict)

    @classmethod
    def listing(cls, lists: Lists, argument: str) -> "Agents":
        """Agents with these lists, and nothing else yet."""
        own = [
            entries if type(entries) is list else in_order(entries, f"{argument}[{key!r}]")
            for key, entries in lists.items()
        ]
        return cls(list(map(name_of, lists)), own)

    def set_capacities(self, given: Capacities, argument: str) -> None:
        self.capacities = capacities_by_name(self.names, given, argument)

    def set_loads(self, given: Capacities) -> None:
        """A supervisor without a load is limited by its projects alone."""
        self.capacities = dict.fromkeys(self.names) | capacities_by_name(self.names, given, "loads")

    def set_minimums(self, given: Minimums, argument: str) -> None:
        for name, minimum in _by_name(self.names, given, argument).items():
            self.minimums[name] = count(minimum, f"{argument}[{name!r}]")

    def set_constraints(self, given: Constraints, argument: str) -> None:
        for name, constraint in _by_name(self.names, given, argument).items():
            if not isinstance(constraint, Constraint):
                raise TypeError(f"{argument}[{name!r}] must be one of popmatch.constraints")
            self.constraints[name] = constraint._inner

    def set_limits(self, given: Limits, argument: str) -> None:
        for name, own in _by_name(self.names, given, argument).items():
            self.limits[name] = _parts(own)

    def set_weights(self, given: Weights, argument: str) -> None:
        for name, own in _by_name(self.names, given, argument).items():
            entries = as_mapping(own, f"{argument}[{name!r}]").items()
            self.weights[name] = [(name_of(entry), _digits(weight)) for entry, weight in entries]


def _digits(weight: object) -> str:
    """A float counts with 15 digits, as in a spreadsheet, so that 0.1 + 0.2 is 0.3."""
    return f"{weight:.15g}" if isinstance(weight, float) else str(weight)


def _by_name(known: list[str], given: object, argument: str) -> dict[str, Any]:
    """A value for some of the agents, from a dictionary or from one value for all."""
    if given is None:
        return {}
    if not hasattr(given, "items"):
        return dict.fromkeys(known, given)
    values = {name_of(key): value for key, value in as_mapping(given, argument).items()}
    strangers = sorted(values.keys() - known)
    # A stranger may be a misspelling of someone who would then silently get the default.
    if strangers and set(known) - values.keys():
        cause = f"no agent with a list on this side has that name{suggestion(strangers[0], known)}"
        raise InputError(cause, place=f"{argument}[{strangers[0]!r}]")
    if strangers:
        warn(f"{argument}: ignored {len(strangers)} without a list, such as {strangers[0]!r}")
    return {name: values[name] for name in known if name in values}


def capacities_by_name(known: list[str], given: Capacities, argument: str) -> dict[str, int | None]:
    """None stays None, which is no limit."""
    return {
        name: None if capacity is None else count(capacity, f"{argument}[{name!r}]")
        for name, capacity in _by_name(known, given, argument).items()
    }


def mentions(entries: Iterable[Any]) -> list[Key]:
    """Everyone on a list, with ties spread out."""
    found: list[Key] = []
    for entry in entries:
        if isinstance(entry, set | frozenset):
            found += sorted(entry, key=str)
        else:
            found += entry if isinstance(entry, _TIES) else [entry]
    return found


def indifferent(
    left: Iterable[tuple[Key, list[Any]]],
    capacities: Capacities,
    projects: Mapping[Key, Key] | None,
) -> dict[Key, list[list[Key]]]:
    """Lists in which each right agent ties its applicants.

    The right agents are the supervisors, or those with a capacity, or else all who are named.
    """
    owner = {name_of(project): supervisor for project, supervisor in (projects or {}).items()}
    declared = None
    if projects is not None:
        declared = list(projects.values())
    elif hasattr(capacities, "items"):
        declared = list(as_mapping(capacities, "capacities"))
    keys = {name_of(key): key for key in declared or ()}
    applicants: dict[str, dict[Key, None]] = {name: {} for name in keys}
    for agent, entries in left:
        for entry in mentions(entries):
            partner = owner.get(name_of(entry), entry)
            # An unknown name is left for the builder, whose error offers the nearest.
            if declared is None or name_of(partner) in keys:
                keys.setdefault(name_of(partner), partner)
                applicants.setdefault(name_of(partner), {})[agent] = None
    return {keys[name]: [list(tied)] if tied else [] for name, tied in applicants.items()}


def add_projects(
    builder: _native.Builder, supervisors: Mapping[Key, Key], capacities: Capacities
) -> None:
    """Each project has one seat, unless it is given more."""
    if any(isinstance(supervisor, _TIES) for supervisor in supervisors.values()):
        raise InputError("expected {project: supervisor}, with one for each", place="supervisors")
    seats = capacities_by_name(names(supervisors, "supervisors"), capacities, "capacities")
    for project, supervisor in supervisors.items():
        builder.add_project(name_of(project), name_of(supervisor), seats.get(name_of(project), 1))
