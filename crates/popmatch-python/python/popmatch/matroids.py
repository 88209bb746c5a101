"""Matroids, and the theory of popular matchings on two of them.

Elements are the integers 0 to size - 1, as in the Rust crates. Sets come back as frozensets. The
definitions are those of Csáji, Király and Yokoi, arXiv:2209.02195.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Self, TypeAlias, get_args

from . import _native
from ._errors import InputError, LimitError
from ._findings import decided
from ._values import count, field, in_order, integers, is_float, one_of, require

__all__ = [
    "Decision",
    "Exchange",
    "Intersection",
    "Matroid",
    "OrderedMatroid",
    "Vote",
    "direct_sum",
    "exchange",
    "from_bases",
    "from_oracle",
    "graphic",
    "intersection",
    "kernel",
    "laminar",
    "linear",
    "maximum_popular",
    "named",
    "partition",
    "transversal",
    "uniform",
    "verify_lexicographic",
    "verify_popular",
    "vote",
]

_Groups: TypeAlias = Iterable[tuple[Iterable[int], int]]
_Name: TypeAlias = Literal["k4", "fano", "non-fano", "vamos", "whirl"]
_Voting: TypeAlias = Literal["feasible", "kamiyama", "weak"]
_Notion: TypeAlias = Literal["popular", "super-popular", "defendable", "weakly-defendable"]


def _elements(elements: Iterable[int]) -> list[int]:
    return [count(element, "an element") for element in elements]


def _groups(groups: _Groups) -> list[tuple[list[int], int]]:
    return [(_elements(members), count(limit, "a limit")) for members, limit in groups]


class _Made:
    """What is pickled and compared by the way in which it was made."""

    _recipe: tuple[Any, ...]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other)["_recipe"] == self._recipe

    def __hash__(self) -> int:
        return hash(self._recipe[0])


class Matroid(_Made):
    """A matroid. The functions of this module make one, and `len` is its number of elements.

    Two are equal if they were made in the same way. One with a callable pickles if that does.
    """

    def __init__(self, maker: str, *arguments: Any) -> None:
        self._recipe = (maker, *arguments)
        self._inner: _native.Matroid = getattr(_native.Matroid, maker)(*map(_unwrapped, arguments))

    def __reduce__(self) -> tuple[Any, ...]:
        return Matroid, self._recipe

    def __len__(self) -> int:
        return self._inner.size()

    def __repr__(self) -> str:
        return f"<Matroid on {len(self)} elements>"

    def is_independent(self, elements: Iterable[int]) -> bool:
        """Whether the set is independent."""
        return self._inner.is_independent(_elements(elements))

    def rank(self, elements: Iterable[int] | None = None) -> int:
        """The size of a largest independent subset of the set, or of everything."""
        return self._inner.rank(None if elements is None else _elements(elements))

    def span(self, elements: Iterable[int]) -> frozenset[int]:
        """The elements that do not raise the rank of the set."""
        return frozenset(self._inner.span(_elements(elements)))

    def circuit(self, independent: Iterable[int], element: int) -> frozenset[int] | None:
        """The circuit that an element closes with an independent set, or None if it closes none."""
        found = self._inner.circuit(_elements(independent), count(element, "element"))
        return None if found is None else frozenset(found)

    def bases(self, *, limit: int | None = None) -> list[frozenset[int]]:
        """All bases, or the first few. There may be exponentially many."""
        most = None if limit is None else count(limit, "limit")
        return [frozenset(base) for base in self._inner.bases(most)]

    def circuits(self, *, limit: int | None = None) -> list[frozenset[int]]:
        """All circuits, or the first few. It takes exponential time."""
        most = None if limit is None else count(limit, "limit")
        return [frozenset(circuit) for circuit in self._inner.circuits(most)]

    def check_axioms(self) -> None:
        """Raises `InputError`, with the sets at fault, if this is no matroid. Up to 24 elements."""
        self._inner.check_axioms()

    def dual(self) -> "Matroid":
        """The matroid whose bases are the complements of this one's."""
        return Matroid("dual", self)

    def truncate(self, rank: int) -> "Matroid":
        """The independent sets of at most this size."""
        return Matroid("truncate", self, count(rank, "rank"))

    def restrict(self, elements: Iterable[int]) -> "Matroid":
        """The matroid on these elements, numbered afresh in the order given. A set is sorted."""
        kept = _elements(elements)
        return Matroid(
            "restrict", self, sorted(kept) if isinstance(elements, set | frozenset) else kept
        )

    def contract(self, elements: Iterable[int]) -> "Matroid":
        """The contraction by a set. The other elements are numbered afresh, in increasing order."""
        return Matroid("contract", self, sorted(_elements(elements)))


def _unwrapped(argument: Any) -> Any:
    """An argument as the extension module takes it. A tuple holds matroids."""
    if isinstance(argument, tuple):
        return list(map(_plain, argument))
    return argument._inner if isinstance(argument, Matroid) else argument


def _plain(matroid: Matroid) -> _native.Matroid:
    require(matroid, Matroid, "a matroid")
    return matroid._inner


def uniform(size: int, rank: int) -> Matroid:
    """Any `rank` elements are independent."""
    return Matroid("uniform", count(size, "size"), count(rank, "rank"))


def partition(size: int, classes: _Groups) -> Matroid:
    """Takes disjoint classes, each as (members, quota)."""
    return Matroid("partition", count(size, "size"), _groups(classes))


def laminar(size: int, classes: _Groups) -> Matroid:
    """Takes nested or disjoint classes, each as (members, quota). Other elements are free."""
    return Matroid("laminar", count(size, "size"), _groups(classes))


def transversal(size: int, slots: _Groups) -> Matroid:
    """Takes slots, each as (members, seats). A set is independent if all of it can be seated."""
    return Matroid("transversal", count(size, "size"), _groups(slots))


def graphic(edges: Iterable[tuple[Hashable, Hashable]]) -> Matroid:
    """Element i is edge i, and the forests are independent."""
    numbers: dict[Hashable, int] = {}

    def number(vertex: Hashable) -> int:
        return numbers.setdefault(vertex, len(numbers))

    return Matroid("graphic", [(number(a), number(b)) for a, b in edges])


def linear(vectors: Iterable[Sequence[int]], *, prime: int | None = None) -> Matroid:
    """Element i is vector i, over GF(prime), or exactly over the rationals."""
    rows = [integers(vector, "vectors") for vector in vectors]
    return Matroid("linear", rows, field(prime))


def from_bases(size: int, bases: Iterable[Iterable[int]]) -> Matroid:
    """The matroid with these bases, which must meet the exchange axiom."""
    return Matroid("from_bases", count(size, "size"), [_elements(b) for b in bases])


def from_oracle(size: int, is_independent: Callable[[frozenset[int]], object]) -> Matroid:
    """The matroid whose independent sets a callable tells. `check_axioms` tests that it is one.

    Every result and proof takes the axioms for granted.

    The callable runs on the caller's thread, and an exception in it reaches the caller unchanged.
    """
    if not callable(is_independent):
        raise TypeError("is_independent must be callable")
    return Matroid("from_oracle", count(size, "size"), is_independent)


def named(name: _Name) -> Matroid:
    """A well-known small matroid: "k4", "fano", "non-fano", "vamos" or "whirl"."""
    return Matroid("named", one_of(name, get_args(_Name), "name"))


def direct_sum(*parts: Matroid) -> Matroid:
    """The parts side by side. The elements of each follow those of the one before."""
    return Matroid("direct_sum", parts)


class OrderedMatroid(_Made):
    """A matroid with a strict order of all its elements, best first: one side of a market."""

    def __init__(self, matroid: Matroid, order: Iterable[int]) -> None:
        listed = _elements(in_order(order, "order"))
        self._inner = _native.Ordered(_plain(matroid), listed)
        self._recipe = (OrderedMatroid, (matroid, listed))

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    @classmethod
    def of_agents(cls, agents: Iterable[tuple[Iterable[int], int | Matroid]]) -> Self:
        """A direct sum, in which each agent votes for itself.

        An agent is (list, limit). The lists, best first, share out the elements. A limit is a
        capacity, or a matroid whose element i is position i of the list.
        """
        parts = []
        for entries, limit in agents:
            listed = _elements(in_order(entries, "a list"))
            matroid = limit if isinstance(limit, Matroid) else uniform(len(listed), limit)
            parts.append((listed, matroid))
        ordered = cls.__new__(cls)
        ordered._inner = _native.Ordered.of_agents([(own, _plain(one)) for own, one in parts])
        ordered._recipe = (OrderedMatroid.of_agents, (parts,))
        return ordered

    @property
    def order(self) -> list[int]:
        """The elements, best first within each agent."""
        return self._inner.order()

    def __repr__(self) -> str:
        return f"<OrderedMatroid on {len(self.order)} elements>"


def _ordered(side: OrderedMatroid) -> _native.Ordered:
    require(side, OrderedMatroid, "a side")
    return side._inner


@dataclass(frozen=True)
class Intersection:
    """A best common independent set, with its proof.

    Attributes:
        elements: The set.
        weight: Its weight, or its size.
        witness: Without weights, a set X whose rank in the first matroid, plus the rank of the rest
            in the second, is the size.
        shares: With weights, the first matroid's share of each. The set is heaviest in the first
            under the shares, and in the second under what they leave.
    """

    elements: frozenset[int]
    weight: Fraction | int
    witness: frozenset[int] | None = None
    shares: list[Fraction | int] | None = None


def intersection(
    first: Matroid,
    second: Matroid,
    weights: Iterable[float | Fraction | Decimal] | None = None,
    *,
    time_limit: float | None = None,
) -> Intersection:
    """A largest common independent set, or a heaviest one.

    Floats are rounded to the finest common decimal that their sums allow. Other numbers stay
    exact, or are refused.
    """
    if weights is None:
        chosen, witness = _native.largest_common(_plain(first), _plain(second), time_limit)
        return Intersection(frozenset(chosen), len(chosen), witness=frozenset(witness))
    given = in_order(weights, "weights")
    exact = _on_one_grid(given)
    scale = math.lcm(*(weight.denominator for weight in exact))
    units = integers((int(weight * scale) for weight in exact), "weights, over one denominator")
    chosen, shares = _native.heaviest_common(_plain(first), _plain(second), units, time_limit)
    _require_precision(given, exact, chosen)

    def unscaled(number: int) -> Fraction | int:
        return number if scale == 1 else Fraction(number, scale)

    total = unscaled(sum(units[element] for element in chosen))
    return Intersection(frozenset(chosen), total, shares=[unscaled(share) for share in shares])


def _require_precision(given: list[Any], rounded: list[Fraction], chosen: list[int]) -> None:
    """Rounding may hide a millionth of the chosen weights, apart from those that caused it."""
    error = max((abs(_fraction(a) - b) for a, b in zip(given, rounded, strict=True)), default=0)
    greatest = max(map(abs, rounded), default=0)
    ordinary = [abs(rounded[one]) for one in chosen if abs(rounded[one]) < greatest]
    if 2 * error * len(ordinary) > sum(ordinary) / 10**6:
        cause = (
            f"beside {float(greatest):g}, the others lose too many digits; restrict the matroids"
        )
        raise LimitError(f"{cause} in place of a huge weight", place="weights")


def _on_one_grid(weights: list[Any]) -> list[Fraction]:
    exact = list(map(_fraction, weights))
    largest = max(map(abs, exact), default=0)
    if not largest or not any(map(is_float, weights)):
        return exact
    # A price adds weights up along a path, and the exact ones bring their denominators.
    fixed = math.lcm(
        *(n.denominator for n, w in zip(exact, weights, strict=True) if not is_float(w))
    )
    room = min(2**60 // ((2 * len(exact) + 2) * fixed), 10**15)
    places = math.floor(math.log10(max(room, 1)) - math.log10(largest))
    return [
        round(n, max(places, 0)) if is_float(w) else n for n, w in zip(exact, weights, strict=True)
    ]


def _fraction(weight: float | Fraction | Decimal) -> Fraction:
    try:
        return Fraction(f"{weight:.15g}" if isinstance(weight, float) else str(weight))
    except ValueError:
        raise InputError(
            f"expected a finite number, and found {weight!r}", place="weights"
        ) from None


def maximum_popular(
    first: OrderedMatroid, second: OrderedMatroid, *, time_limit: float | None = None
) -> frozenset[int]:
    """A largest popular common independent set, whose certificate has been checked."""
    return frozenset(
        _native.solve_ordered(_ordered(first), _ordered(second), "popular", time_limit)
    )


def kernel(
    first: OrderedMatroid, second: OrderedMatroid, *, time_limit: float | None = None
) -> frozenset[int]:
    """The kernel, or stable set, that is best for the first matroid."""
    return frozenset(_native.solve_ordered(_ordered(first), _ordered(second), "stable", time_limit))


@dataclass(frozen=True)
class Vote:
    """vote(I, J), with a pairing of I - J and J - I that is worst for I, and gives it."""

    total: int
    pairing: list[tuple[int, int]]


def vote(
    matroid: OrderedMatroid, i: Iterable[int], j: Iterable[int], *, voting: _Voting = "feasible"
) -> Vote:
    """The vote of one side for the independent set I against J.

    "feasible" pairings meet all five conditions of the paper, "kamiyama" all but the third, and
    "weak" only the first two.
    """
    way = one_of(voting, get_args(_Voting), "voting")
    return Vote(*_native.vote(_ordered(matroid), _elements(i), _elements(j), way))


@dataclass(frozen=True)
class Exchange:
    """Both sides of Theorem 1, computed apart: `maximum` is at least `minimum`.

    A pair (a, b) weighs 1 if b is better than a, and 0 otherwise.

    Attributes:
        edges_from_a: The pairs for which A - a + b is a base.
        edges_from_b: The pairs for which B + a - b is a base.
        maximum: The greatest weight of a perfect matching in `edges_from_a`.
        maximum_pairs: Such a matching.
        minimum: The least weight of a perfect matching in `edges_from_b`.
        minimum_pairs: Such a matching.
        cover: The dual solution that proves the maximum.
    """

    edges_from_a: list[tuple[int, int]]
    edges_from_b: list[tuple[int, int]]
    maximum: int
    maximum_pairs: list[tuple[int, int]]
    minimum: int
    minimum_pairs: list[tuple[int, int]]
    cover: dict[int, int]


def exchange(matroid: OrderedMatroid, a: Iterable[int], b: Iterable[int]) -> Exchange:
    """Theorem 1 of the paper, for two disjoint bases."""
    return Exchange(**_native.exchange(_ordered(matroid), _elements(a), _elements(b)))


@dataclass(frozen=True)
class Decision:
    """Whether a set has a property. In an `if`, an undecided one raises `TimeLimitError`.

    Attributes:
        holds: None if the time limit ended the search.
        rival: On a no, a common independent set that wins.
        margin: By how much it wins.
    """

    holds: bool | None
    rival: frozenset[int] | None = None
    margin: int | None = None

    def __bool__(self) -> bool:
        return decided(self.holds)


def _decision(holds: bool | None, rival: tuple[list[int], int] | None) -> Decision:
    return Decision(holds) if rival is None else Decision(holds, frozenset(rival[0]), rival[1])


def verify_popular(
    first: OrderedMatroid,
    second: OrderedMatroid,
    matching: Iterable[int],
    *,
    notion: _Notion = "popular",
    time_limit: float | None = None,
) -> Decision:
    """Decides a notion of popularity for a common independent set. It can need a search."""
    name = one_of(notion, get_args(_Notion), "notion")
    chosen = _elements(matching)
    return _decision(
        *_native.verify_ordered(_ordered(first), _ordered(second), chosen, name, time_limit)
    )


def verify_lexicographic(
    first: OrderedMatroid,
    second: OrderedMatroid,
    matching: Iterable[int],
    *,
    time_limit: float | None = None,
) -> Decision:
    """Decides lexicographic popularity, where each agent has one voice. A rival is the best one."""
    chosen = _elements(matching)
    return _decision(
        *_native.verify_lexicographic(_ordered(first), _ordered(second), chosen, time_limit)
    )
