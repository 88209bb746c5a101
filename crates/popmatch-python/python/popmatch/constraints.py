"""Constraints beyond a capacity, for the `constraints` of a `Market`.

A member is an entry of the agent's list: a partner, or a contract if the market has any.
In place of these classes, a market takes any of `popmatch.matroids`, or a callable.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._naming import Naming
from ._values import Key, count, field, integers, name_of, require

__all__ = ["Bases", "Constraint", "Graphic", "Group", "Laminar", "Linear", "Transversal"]


@dataclass(frozen=True)
class Group:
    """Some members with their limit: a class and its quota, or a slot and its seats.

    Explanations and errors use the name.
    """

    members: Iterable[Key]
    limit: int = 1
    name: str | None = None

    def __post_init__(self) -> None:
        # A generator would be empty for the second agent that has this group.
        object.__setattr__(self, "_keys", _several(self.members, "members"))
        object.__setattr__(self, "members", tuple(map(name_of, vars(self)["_keys"])))
        object.__setattr__(self, "limit", count(self.limit, "limit"))


def _several(keys: Iterable[Key], place: str) -> list[Key]:
    if isinstance(keys, str | bytes):
        raise TypeError(f"{place} must hold several names, so write [{keys!r}]")
    return sorted(keys, key=name_of) if isinstance(keys, set | frozenset) else list(keys)


def _checked(groups: Iterable[Group]) -> list[Group]:
    groups = list(groups)
    for group in groups:
        require(group, Group, "a class or a slot")
    return groups


def _parts(groups: Iterable[Group], naming: Naming) -> list[tuple[list[str], int, str | None]]:
    parts = []
    for group in _checked(groups):
        name = None if group.name is None else str(group.name)
        parts.append((naming.each(vars(group)["_keys"], "members"), group.limit, name))
    return parts


class Constraint:
    """A matroid on one agent's list. It is checked when the market is first solved."""

    def _by_name(self, naming: Naming) -> tuple[Any, ...]:
        """Its kind and its parts, as the extension module takes them."""
        raise TypeError("a constraint must be of one of the kinds in popmatch.constraints")


class Laminar(Constraint):
    """No class may be over its limit. Classes are nested or disjoint."""

    def __init__(self, classes: Iterable[Group]) -> None:
        self._classes = _checked(classes)

    def _by_name(self, naming: Naming) -> tuple[Any, ...]:
        return "laminar", _parts(self._classes, naming)


class Transversal(Constraint):
    """Each partner needs a seat in a slot that lists it."""

    def __init__(self, slots: Iterable[Group]) -> None:
        self._slots = _checked(slots)

    def _by_name(self, naming: Naming) -> tuple[Any, ...]:
        return "transversal", _parts(self._slots, naming)


class Graphic(Constraint):
    """Each partner is an edge between two vertices, and the edges may hold no cycle."""

    def __init__(self, edges: Mapping[Key, tuple[Key, Key]]) -> None:
        self._edges = [(member, (a, b)) for member, (a, b) in edges.items()]

    def _by_name(self, naming: Naming) -> tuple[Any, ...]:
        vertices = Naming()
        vertices.declare(dict.fromkeys(end for _, ends in self._edges for end in ends))
        edges = [(naming.of(member), vertices.each(ends, "ends")) for member, ends in self._edges]
        return "graphic", edges


class Linear(Constraint):
    """Each partner is a vector, and they must be independent over GF(prime), or the rationals."""

    def __init__(self, vectors: Mapping[Key, Sequence[int]], *, prime: int | None = None) -> None:
        self._vectors = [(key, integers(vector, "vectors")) for key, vector in vectors.items()]
        self._prime = field(prime)

    def _by_name(self, naming: Naming) -> tuple[Any, ...]:
        return "linear", [(naming.of(key), vector) for key, vector in self._vectors], self._prime


class Bases(Constraint):
    """The partners must lie within one of these sets, which must meet the exchange axiom."""

    def __init__(self, bases: Iterable[Iterable[Key]]) -> None:
        self._bases = [_several(base, "a base") for base in bases]

    def _by_name(self, naming: Naming) -> tuple[Any, ...]:
        return "bases", [naming.each(base, "a base") for base in self._bases]
