"""From paths, open files, data frames and pairs to the inputs of the extension module."""

import os
import pathlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any, Protocol, TypeAlias, Union, runtime_checkable

from . import _native
from ._errors import InputError
from ._naming import Naming
from ._values import Key, is_gap, name_of

if TYPE_CHECKING:
    from narwhals.typing import IntoFrame

Path: TypeAlias = str | os.PathLike[str]
TableSource: TypeAlias = Union[Path, IO[bytes], IO[str], "IntoFrame"]


@runtime_checkable
class HoldsMatching(Protocol):
    """A `Result`."""

    def _as_pairs(self, name: str) -> _native.Pairs: ...


Matching: TypeAlias = HoldsMatching | Iterable[tuple[Key, Key]] | Mapping[Key, Any] | TableSource


Given: TypeAlias = _native.Input | _native.Pairs
"""What stands for a file."""


@dataclass
class Tables:
    """All that `read` was told, with the contents of the files."""

    settings: list[tuple[str, str | Given]]

    def build(self) -> _native.Description:
        return _native.Job(self.settings).read()


def paths(values: Iterable[object]) -> list[pathlib.Path]:
    """The files on disk that any of these inputs came from. No output may replace them."""
    found = (value.path for value in values if isinstance(value, _native.Input))
    return [path.absolute() for path in found if path is not None]


def is_frame(value: object) -> bool:
    """Whether it is a data frame of any library, without importing one."""
    return hasattr(type(value), "columns")


def is_series(value: object) -> bool:
    """Whether it is a single column with an index."""
    return hasattr(value, "rename_axis") and not is_frame(value)


def is_table(value: object) -> bool:
    """Whether `table` takes it."""
    return isinstance(value, str | os.PathLike) or is_frame(value) or hasattr(value, "read")


def table(source: Any, argument: str, separator: str | None = None) -> _native.Input:
    """A file, a sheet of one, an open file or a data frame, whose lists get the separator."""
    if isinstance(source, str | os.PathLike):
        return _native.Input.open(source)
    if is_series(source):
        source = source.rename_axis(source.index.name or "Name").to_frame(source.name or argument)
    if is_frame(source):
        # This is the first use of narwhals.
        from ._frames import rows_of

        name = f"{argument} (a data frame)"
        return _from_rows(name, rows_of(source, name, separator))
    if not hasattr(source, "read"):
        kind = type(source).__name__
        advice = "; popmatch.Market takes dictionaries" if isinstance(source, Mapping) else ""
        raise TypeError(
            f"{argument} must be a path, an open file or a data frame, not {kind}{advice}"
        )
    contents = source.read()
    opened_as = getattr(source, "name", None)
    path = opened_as if isinstance(opened_as, str | os.PathLike) else None
    contents = contents.encode() if isinstance(contents, str) else bytes(contents)
    return _native.Input(str(argument if opened_as is None else opened_as), contents, path=path)


def _from_rows(name: str, rows: Iterable[Iterable[str]]) -> _native.Input:
    return _native.Input(name, b"", rows=[list(row) for row in rows])


def _of_players(pairs: Any) -> list[tuple[Key, Key]]:
    """A solution of the package `matching`. With hospitals or projects, they are its keys."""
    if type(pairs).__name__ == "SingleMatching":
        return [(one.name, other.name) for one, other in pairs.items() if other is not None]
    return [(member.name, place.name) for place, members in pairs.items() for member in members]


def _named_pairs(pairs: Any, argument: str, naming: Naming) -> list[tuple[str, str]]:
    """Pairs, or a dictionary from applicants to a partner, a list of them, or None."""
    if type(pairs).__module__.startswith("matching."):
        pairs = _of_players(pairs)
    if isinstance(pairs, Mapping) or is_series(pairs):
        pairs = [
            (agent, partner)
            for agent, held in pairs.items()
            for partner in (held if naming.is_tie(held) else [held])
            if not is_gap(partner)
        ]
    named = []
    for pair in pairs:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"expected a pair (left, right), and found {pair!r}", place=argument)
        named.append((naming.of(pair[0]), naming.of(pair[1])))
    return named


def matching(source: Matching, argument: str, naming: Naming) -> Given:
    """A matching, or any other pairs, in each form that the package takes."""
    if isinstance(source, HoldsMatching):
        return source._as_pairs(argument)
    if is_table(source):
        return table(source, argument)
    pairs = _named_pairs(source, argument, naming)
    return _native.Pairs(argument, [(left, right, None, None, None) for left, right in pairs])


def group_table(groups: Iterable[Iterable[Key]], argument: str) -> _native.Input:
    """Groups as a table, with a heading that cannot be taken for a name."""
    rows = [Naming().each(group, f"a group of {argument}") for group in groups]
    return _from_rows(argument, [["(names)"], *rows])


def limit_table(limits: Mapping[Key, Any], argument: str) -> _native.Input:
    """A dictionary of capacities as a table. None is no limit."""
    rows = [(name_of(key), name_of(2**32 if n is None else n)) for key, n in limits.items()]
    return _from_rows(argument, [("Name", "Capacity"), *rows])
