"""Constraints beyond a capacity, for the `constraints` of a `Market`.

A member is an entry of the agent's list: a partner, or a contract if the market has any.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from . import _native
from ._values import Key, count, field, integers, name_of, names, require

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
        object.__setattr__(self, "members", tuple(names(self.members, "members")))
        object.__setattr__(self, "limit", count(self.limit, "limit"))


def _parts(groups: Iterable[Group]) -> list[tuple[list[str], int, str | None]]:
    parts = []
    for group in groups:
        require(group, Group, "a class or a slot")
        name = None if group.name is None else str(group.name)
        parts.append((list(group.members), group.limit, name))
    return parts


class Constraint:
    """A matroid on one agent's list. It is checked when the market is first solved."""

    _inner: _native.Constraint


class Laminar(Constraint):
    """No class may be over its limit. Classes are nested or disjoint."""

    def __init__(self, classes: Iterable[Group]) -> None:
        self._inner = _native.Constraint.laminar(_parts(classes))


class Transversal(Constraint):
    """Each partner needs a seat in a slot that lists it."""

    def __init__(self, slots: Iterable[Group]) -> None:
        self._inner = _native.Constraint.transversal(_parts(slots))


class Graphic(Constraint):
    """Each partner is an edge between two vertices, and the edges may hold no cycle."""

    def __init__(self, edges: Mapping[Key, tuple[Key, Key]]) -> None:
        named = [(name_of(member), [name_of(a), name_of(b)]) for member, (a, b) in edges.items()]
        self._inner = _native.Constraint.graphic(named)


class Linear(Constraint):
    """Each partner is a vector, and they must be independent over GF(prime), or the rationals."""

    def __init__(self, vectors: Mapping[Key, Sequence[int]], *, prime: int | None = None) -> None:
        named = [
            (name_of(member), integers(vector, "vectors")) for member, vector in vectors.items()
        ]
        self._inner = _native.Constraint.linear(named, field(prime))


class Bases(Constraint):
    """The partners must lie within one of these sets, which must meet the exchange axiom."""

    def __init__(self, bases: Iterable[Iterable[Key]]) -> None:
        self._inner = _native.Constraint.bases([names(base, "a base") for base in bases])
