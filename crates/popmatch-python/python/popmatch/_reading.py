"""Markets from files and data frames."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

from . import _files, _native
from ._errors import Error, as_options
from ._files import Matching, TableSource
from ._market import Market
from ._naming import Naming
from ._values import Key, Side, in_order, name_of, suggestion

_Tables: TypeAlias = TableSource | Sequence[TableSource]
_Groups: TypeAlias = _Tables | Sequence[Iterable[Key]]
_Limits: TypeAlias = Mapping[Key, int | None]
_Words: TypeAlias = str | Sequence[str]
_Assignments: TypeAlias = _Words | Mapping[Any, Any]
_Layout: TypeAlias = Literal["lists", "ranks", "scores", "pairs"]


class ReadOptions(TypedDict, total=False):
    """The keywords of `read`. Each is an option of the command line, with `_` for `-`.

    A list repeats an option, and a dictionary {a: b} stands for "a=b". `help(read)` says what each
    means.
    """

    left: TableSource
    right: TableSource
    capacities: _Tables | _Limits
    left_capacities: _Tables | _Limits
    supervisors: TableSource | _Limits
    roster: TableSource
    attributes: _Tables
    right_attributes: _Tables
    forbid: Matching
    fix: Matching
    without: Key | Sequence[Key]
    without_file: _Tables
    no_waiver: _Tables
    together: _Groups
    apart: _Groups
    close_below_minimum: bool
    project_ties: Literal["lottery", "listed"]
    periods: _Words
    open_to: _Words
    conflict: _Words
    fix_pair: _Assignments
    capacity_of: _Assignments
    minimum_of: _Assignments
    capacity: int
    left_capacity: int
    minimum: int
    left_minimum: int
    rank_by: _Words
    grade_by: _Words
    priority: _Words
    chances: str
    quota: _Assignments
    reserve: _Assignments
    by: _Words
    unlisted: Literal["never", "last"]
    left_unlisted: Literal["never", "last"]
    unanswered: Literal["never", "last"]
    refusals: Literal["veto", "unlisted"]
    word_ranks: Literal["number", "position"]
    repeats: Literal["latest", "last", "first", "refuse"]
    layout: _Layout
    left_layout: _Layout
    right_layout: _Layout
    right_rows: Side
    id_column: _Words
    ignore_column: _Words
    column: _Assignments
    row: _Assignments
    header_rows: _Assignments
    transpose: _Words
    value: _Assignments
    acceptable: float | str | Sequence[float | str]
    unacceptable: _Words
    cutoff: _Words
    alias: _Assignments
    dates: Literal["day-first", "month-first"]
    separator: str
    within_cell: Literal["tie", "order"]
    unknown_choices: Literal["drop", "refuse"]
    encoding: str
    delimiter: str
    quotes: Literal["paired", "literal"]
    glasgow: Literal["marriage", "hospitals"]


@dataclass(frozen=True)
class Column:
    """A column and its first cells. The role is None if the reading stopped before it."""

    letter: str
    heading: str
    role: str | None
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """How one table was read. `name` is what `column` and the other statements call it."""

    name: str
    source: str
    header_rows: int
    rows: int
    columns: list[Column]


@dataclass(frozen=True)
class Inspection:
    """How a market's tables were read, or how far the reading came.

    Attributes:
        tables: The tables. A market file has none.
        options: Keywords for `read` that state the reading, with nothing left to detect.
        error: What `read` would raise, or None.
    """

    tables: list[Table]
    options: dict[str, Any]
    error: Error | None

    def __str__(self) -> str:
        lines = []
        for table in self.tables:
            lines.append(f"{table.name}: {table.source}, {table.rows} rows of data")
            lines += [f"  {one.letter:3}{one.role or '?':12}{one.heading}" for one in table.columns]
        if self.error:
            lines.append(f"The reading stops here: {self.error}")
        return "\n".join(lines)


def read(
    market: TableSource | None = None,
    /,
    *,
    integer_ids: bool = False,
    **options: Unpack[ReadOptions],
) -> Market:
    """Reads a market from one file, or from tables.

    A table is a path, such as "book.xlsx#Sheet", an open file or a pandas data frame. A frame's
    index counts as its first column, unless it only counts the rows. `capacities`,
    `left_capacities` and `supervisors` may be dictionaries of numbers too.
    How each table was read goes to the logger "popmatch".

    Args:
        market: A market file (JSON, Partition, Glasgow or PrefLib), a workbook whose sheets are the
            tables, or one table of the applicants' preferences.
        integer_ids: Names are strings, unless this is set. A side whose names are all whole numbers
            then has integers, so that `to_frame` can be merged with its source.
        **options: The keywords below. A list repeats one, and {a: b} stands for "a=b".

    Raises:
        AmbiguousError: If a table has several readings. Each of its `remedies` has the `options`
            that state one.
        InputError: If a file is malformed, or names an unknown agent.
        FileError: If a file cannot be read.
    """
    draft = _draft(market, options)
    return Market._of(draft, _files.paths(value for _, value in draft.settings), integer_ids)


def _keywords() -> str:
    lines = ["", "    Keywords:"]
    for name in ReadOptions.__annotations__:
        parts = _native.Job.help(name.replace("_", "-")).split("`")
        parts[1::2] = [f"`{part.replace('-', '_')}`" for part in parts[1::2]]
        lines += textwrap.wrap(
            f"{name}: {''.join(parts)}.", 96, initial_indent=8 * " ", subsequent_indent=12 * " "
        )
    return "\n".join(lines)


read.__doc__ = f"{read.__doc__}{_keywords()}"


def inspect(market: TableSource | None = None, /, **options: Unpack[ReadOptions]) -> Inspection:
    """Shows how `read` understands each column, also where it would stop."""
    seen = _native.Job(_draft(market, options).settings).inspect()
    tables = [
        Table(name, source, header_rows, rows, [Column(*column) for column in columns])
        for name, source, header_rows, rows, columns in seen["tables"]
    ]
    return Inspection(tables, as_options(seen["reading"]), seen["error"])


def _draft(market: TableSource | None, options: Mapping[str, Any]) -> _files.Tables:
    known = {key.replace("-", "_"): is_file for key, (is_file, _) in _native.Job.keys().items()}
    for name in options.keys() - known.keys():
        is_late = name in ("ties", "seed", "draw", "rule")
        advice = "; give it to solve" if is_late else suggestion(name, known)
        raise TypeError(f"unexpected keyword argument {name!r}{advice}")
    draft = _files.Tables([])
    for name, given in {"market": market, **options}.items():
        values: Sequence[str | _files.Given]
        if given is None or (name == "close_below_minimum" and not given):
            continue
        if name in ("periods", "rank_by", "grade_by"):
            ordered = in_order(given, name) if isinstance(given, set | frozenset) else given
            values = [",".join(_values(ordered))]
        elif name == "market" or known[name]:
            values = _files_of(given, name)
        else:
            values = _values(given)
        draft.settings += [(name.replace("_", "-"), value) for value in values]
    return draft


def _each(given: Any) -> list[Any]:
    if isinstance(given, set | frozenset):
        return sorted(given, key=str)
    return list(given) if isinstance(given, list | tuple | range) else [given]


def _values(given: Any) -> list[str]:
    if isinstance(given, Mapping):
        return [f"{target}={value}" for target, values in given.items() for value in _each(values)]
    return [name_of(value) for value in _each(given)]


def _files_of(given: Any, name: str) -> list[_files.Given]:
    if name in ("fix", "forbid"):
        return [_files.matching(given, name, Naming())]
    if name in ("capacities", "left_capacities", "supervisors") and isinstance(given, Mapping):
        return [_files.limit_table(given, name)]
    if name in ("together", "apart") and not all(map(_files.is_table, _each(given))):
        return [_files.group_table(given, name)]
    return [_files.table(one, name) for one in _each(given)]
