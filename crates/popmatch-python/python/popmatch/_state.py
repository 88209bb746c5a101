"""What a market holds, and how it is changed, copied and pickled. `Market` adds the questions."""

import copy
import pathlib
from collections.abc import Callable, Iterable
from typing import Any, Protocol, Self

from . import _files, _native
from ._errors import UnsupportedError, announce
from ._files import Matching
from ._naming import NAMES, Keys, Naming
from ._values import Key, Side


class _Origin(Protocol):
    """What a market was made from. It is pickled in the market's place."""

    def build(self) -> _native.Description: ...


class MarketState:
    """A description, with the caller's keys for its names."""

    # What turns the digits of a total weight into the caller's units.
    _number: Callable[[str], Any] = float
    _sign = 1
    # Unless a market says otherwise, its keys are its names.
    _naming = Naming()
    _left_keys = _right_keys = _place_keys = _contract_keys = NAMES
    _names_contracts = False
    _changes: tuple[tuple[str, tuple[Any, ...]], ...] = ()

    def _start(self, origin: _Origin, inputs: list[pathlib.Path]) -> None:
        self._origin, self._description = origin, origin.build()
        self._inputs = inputs
        self._assembled: dict[str, _native.Market] = {}
        announce(self._description.notes())

    @classmethod
    def _of(cls, origin: _Origin, inputs: list[pathlib.Path], integer_ids: bool = False) -> Self:
        market = cls.__new__(cls)
        market._start(origin, inputs)
        if integer_ids:
            market._left_keys, market._right_keys, market._place_keys = map(
                _integer_keys, (market.left, market.right, market.places)
            )
        return market

    @property
    def left(self) -> list[Key]:
        """The applicants, in order."""
        return [self._left_keys[name] for name in self._description.names("left")]

    @property
    def right(self) -> list[Key]:
        """The places, in order. With supervisors, it gives the supervisors."""
        return [self._right_keys[name] for name in self._description.names("right")]

    @property
    def places(self) -> list[Key]:
        """The places, which are the projects if there are supervisors."""
        return [self._place_keys[name] for name in self._description.places()]

    def _input(self, matching: Matching, argument: str) -> _files.Given:
        return _files.matching(matching, argument, self._naming)

    def _apply(self, change: str, *arguments: Any) -> None:
        """Changes a market that is still new, and keeps the call for a pickle."""
        known = len(self._description.notes())
        self._inputs = [*self._inputs, *_files.paths(arguments)]
        self._description = getattr(self._description, change)(*arguments)
        self._changes, self._assembled = (*self._changes, (change, arguments)), {}
        announce(self._description.notes()[known:])

    def _changed(self, change: str, *arguments: Any) -> Self:
        market = copy.copy(self)
        market._apply(change, *arguments)
        return market

    def _assemble(self, job: _native.Job) -> _native.Market:
        """The market with its ties settled. The last is kept, for the next rule to use."""
        key = job.market_key()
        if key in self._assembled:
            return self._assembled[key]
        market = _native.Market(job, self._description)
        announce(market.notes()[len(self._description.notes()) :])
        self._assembled = {} if key is None else {key: market}
        return market

    def _read_for(self, certificate: _native.Input) -> Self:
        """This market, or its tables read again as the certificate's release read them."""
        if not isinstance(self._origin, _files.Tables):
            return self
        now = _native.Job(self._origin.settings)
        then = now.adopt(certificate)
        if then.reading() == now.reading():
            return self
        market = copy.copy(self)
        market._restore(then.read())
        return market

    def _restore(self, description: _native.Description) -> None:
        """Starts from the market as it was first made, and makes each change again."""
        for change, arguments in self._changes:
            description = getattr(description, change)(*arguments)
        self._description, self._assembled = description, {}

    def _with_keys(self, pairs: Iterable[tuple[str, str]]) -> list[tuple[Key, Key]]:
        agents, places = self._left_keys.others, self._place_keys.others
        return [(agents.get(left, left), places.get(right, right)) for left, right in pairs]

    def _keys_of(self, side: Side) -> tuple[Keys, Keys]:
        """The keys of a side's agents, and of the entries of their lists."""
        own = self._left_keys if side == "left" else self._right_keys
        if self._names_contracts:
            return own, self._contract_keys
        return own, self._place_keys if side == "left" else self._left_keys

    def __copy__(self) -> Self:
        market = type(self).__new__(type(self))
        vars(market).update(vars(self))
        return market

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_description": None, "_assembled": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._restore(self._origin.build())

    def __eq__(self, other: object) -> bool:
        """Whether the keys and all that `write` would save are equal."""
        if not isinstance(other, MarketState):
            return NotImplemented
        if (self.left, self.places, self._sign) != (other.left, other.places, other._sign):
            return False
        try:
            return self is other or self._description.json() == other._description.json()
        except UnsupportedError:
            # No file holds a constraint that is code.
            return (self._origin, self._changes) == (other._origin, other._changes)

    def __hash__(self) -> int:
        return hash((len(self.left), len(self.places)))


def _integer_keys(names: list[str]) -> Keys:
    """Integers for a side's names, if they all print as such. "007" does not."""
    are_whole = all(name.removeprefix("-").isdecimal() and str(int(name)) == name for name in names)
    return Keys({name: int(name) for name in names} if are_whole else None)
