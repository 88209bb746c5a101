"""Markets from files and data frames."""

import codecs
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict, Unpack

from . import _files, _native
from ._errors import Error, InputError, as_options
from ._files import Matching, TableSource
from ._market import Market
from ._naming import Naming
from ._values import Key, Side, in_order, is_gap, name_of, suggestion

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

    A table is a path, such as "book.xlsx#Sheet", an open file, or a data frame of pandas, polars
    or PyArrow. A frame's index counts as its first column, unless it only counts the rows. A cell
    may hold a list, in which an inner list is a tie. `capacities`,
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
            values = [given if isinstance(given, str) else _with_commas(given, name)]
        elif name == "market" or known[name]:
            values = _files_of(given, name, options.get("separator"))
        elif name == "encoding":
            values = [_encoding(given)]
        else:
            values = _values(given, name)
        draft.settings += [(name.replace("_", "-"), value) for value in values]
    return draft


def _has_members(given: Any) -> bool:
    is_scalar = isinstance(given, str | bytes) or getattr(given, "ndim", None) == 0
    return isinstance(given, Iterable) and not is_scalar


def _each(given: Any) -> list[Any]:
    """The members of any collection, such as an array or a Series, or else the one value."""
    if isinstance(given, set | frozenset):
        return sorted(given, key=str)
    is_one = isinstance(given, Mapping) or _files.is_table(given) or not _has_members(given)
    return [given] if is_one else list(given)


def _texts(given: Any, name: str) -> list[str]:
    values = _each(given)
    for value in values:
        # A tuple may be a key.
        if _has_members(value) and not isinstance(value, tuple):
            raise TypeError(f"{name} takes names or numbers, not {type(value).__name__}")
        if is_gap(value):
            raise InputError(f"it holds {value}, which names nothing; remove it", place=name)
    return list(map(name_of, values))


def _values(given: Any, name: str) -> list[str]:
    takes_assignments = ReadOptions.__annotations__[name] is _Assignments
    is_indexed = _files.is_series(given) and not all("=" in str(value) for value in given)
    if isinstance(given, Mapping) or (takes_assignments and is_indexed):
        items = given.items()
        return [f"{name_of(key)}={text}" for key, values in items for text in _texts(values, name)]
    return _texts(given, name)


def _with_commas(given: Any, name: str) -> str:
    parts = _texts(in_order(given, name) if isinstance(given, Iterable) else given, name)
    if (name == "periods" or len(parts) > 1) and any("," in part for part in parts):
        raise InputError("a name in this list cannot have a comma", place=name)
    return ",".join(parts)


def _encoding(name: str) -> str:
    """The web's name for one of Python's encodings. The library judges any other name."""
    known = ["utf-8", "utf-16le", "utf-16be", "macintosh", "koi8-r", "koi8-u", "ibm866"]
    known += ["shift_jis", "euc-jp", "iso-2022-jp", "euc-kr", "gbk", "gb18030", "big5"]
    known += [f"windows-{page}" for page in range(1250, 1259)]
    known += [f"iso-8859-{part}" for part in range(1, 17) if part != 12]
    try:
        wanted = codecs.lookup(name).name.removesuffix("-sig")
    except LookupError:
        return name
    return next((label for label in known if codecs.lookup(label).name == wanted), wanted)


def _files_of(given: Any, name: str, separator: str | None) -> list[_files.Given]:
    if name in ("fix", "forbid"):
        return [_files.matching(given, name, Naming())]
    if name in ("capacities", "left_capacities", "supervisors") and isinstance(given, Mapping):
        return [_files.limit_table(given, name)]
    if _files.is_series(given) and name not in ("together", "apart"):
        return [_files.table(given, name, separator)]
    each = _each(given)
    if name in ("together", "apart") and not all(map(_files.is_table, each)):
        return [_files.group_table(each, name)]
    return [_files.table(one, name, separator) for one in each]
