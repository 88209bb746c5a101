"""Between the caller's keys and the names that files and reasons use."""

from collections.abc import Iterable
from typing import Any

from ._errors import InputError, MeaningError
from ._values import Key, is_gap, name_of

Entry = str | tuple[str, ...]
"""An entry of a list: a name, or the names of a tie."""


class Keys:
    """The way back from one side's names to its keys."""

    def __init__(self, others: dict[str, Key] | None = None) -> None:
        self.others = others or {}

    def __getitem__(self, name: str) -> Key:
        return self.others.get(name, name)


NAMES = Keys()
"""Of a side whose keys are its names."""


class Naming:
    """Gives each key a name, which is how it prints. Of unequal keys that print alike on one side,
    the later get a number. A string also refers to the one key that prints like it.
    """

    def __init__(self) -> None:
        # The keys that are no strings.
        self._names: dict[Key, str] = {}
        self._owners: dict[str, Key] = {}

    def declare(self, keys: Iterable[Key]) -> tuple[list[str], Keys]:
        """Names the agents of one side."""
        keys = list(keys)
        if not keys or are_strings(keys):
            return keys, NAMES
        taken = {key for key in keys if isinstance(key, str)}
        names, others = [], {}
        for key in keys:
            name = self._names.get(key) or name_of(key)
            if not isinstance(key, str):
                printed, number = name, 1
                while name in taken:
                    number += 1
                    name = f"{printed} ({number})"
                taken.add(name)
                self._names[key], self._owners[name] = name, key
            if type(key) is not str:
                others[name] = key
            names.append(name)
        return names, Keys(others)

    def of(self, key: Key) -> str:
        """The name that a key refers to."""
        if type(key) is str:
            return key
        name = self._names.get(key) if _is_hashable(key) else None
        if name is None:
            name = name_of(key)
            if name in self._owners and not isinstance(key, str):
                raise MeaningError(f"{key!r} prints like {self._owners[name]!r}, and is not equal")
        return name

    def each(self, keys: Iterable[Key], place: str) -> list[str]:
        """The names of several keys. One string is not taken for its letters."""
        if isinstance(keys, str | bytes):
            raise TypeError(f"{place} must hold several names, so write [{keys!r}]")
        names = list(map(self.of, keys))
        # The order of a set changes from run to run.
        return sorted(names) if isinstance(keys, set | frozenset) else names

    def is_tie(self, entry: Any) -> bool:
        """A list, a set or a plain tuple is a tie, unless it is a key."""
        is_group = isinstance(entry, list | tuple | set | frozenset)
        is_key = hasattr(entry, "_fields") or (_is_hashable(entry) and entry in self._names)
        return is_group and not is_key

    def entries(self, given: list[Any], place: str) -> tuple[Entry, ...]:
        """A list by names."""
        kinds = set(map(type, given))
        if kinds <= {str}:
            return tuple(given)
        if kinds == {int} and None not in (names := tuple(map(self._names.get, given))):
            return names  # type: ignore[return-value]
        return tuple(self._entry(entry, place) for entry in given)

    def _entry(self, entry: Any, place: str) -> Entry:
        if not self.is_tie(entry):
            return self._member(entry, place)
        names = [self._member(member, place) for member in entry]
        return tuple(sorted(names) if isinstance(entry, set | frozenset) else names)

    def _member(self, key: Key, place: str) -> str:
        if type(key) is str:
            return key
        if self.is_tie(key):
            raise InputError("its list has a tie within a tie", place=place)
        if is_gap(key):
            raise InputError(f"its list holds {key}, which names nobody; remove it", place=place)
        return self.of(key)


def are_strings(keys: Iterable[Any]) -> bool:
    """Whether they are names as they stand. That is usual, and worth a test without a loop."""
    return {str}.issuperset(map(type, keys))


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
