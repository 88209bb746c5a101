"""A data frame of any library, as its labels and its cells. Only pandas has an index."""

from collections.abc import Iterable
from typing import Any

import narwhals

from ._errors import AmbiguousError, InputError
from ._values import is_gap, name_of

# What pandas calls an index that has become a column.
_OLD_INDEXES = ("index", "level_0", "Unnamed: 0")
# What divides the names of a ranking that has ties, or would be taken for that first.
_MARKS = ";|>=\n"


def is_pandas(frame: Any) -> bool:
    return narwhals.dependencies.is_pandas_like_dataframe(frame)


def without_index(frame: Any) -> "narwhals.DataFrame[Any]":
    """A frame of polars, PyArrow and the like. A lazy one is collected."""
    wrapped = narwhals.from_native(frame)
    return wrapped.collect() if isinstance(wrapped, narwhals.LazyFrame) else wrapped


def refuse_leftovers(rows: list[Any], headings: list[Any], file: str, margins: list[str]) -> None:
    """Stops at what a library has added, and would be taken for an agent."""
    for heading in headings:
        if heading in _OLD_INDEXES:
            cause = "it may name the rows or only count them; rename it, or drop it"
            raise AmbiguousError(cause, file=file, place=f"column {heading!r}")
    lasts = [_first_level(labels[-1]) for labels in (rows, headings) if len(labels)]
    # Margins under another name end both axes, which have nothing else in common.
    is_shared = len(lasts) == 2 and isinstance(lasts[0], str) and lasts[0] == lasts[1]
    has_own_name = is_shared and len(rows) > 1 and set(rows[:-1]).isdisjoint(headings[:-1])
    for last in lasts:
        if last in margins or has_own_name:
            advice = "pivot without margins, or rename it"
            raise InputError(f"{last!r} looks like a margin, and no agent; {advice}", file=file)


def _first_level(label: Any) -> Any:
    return label[0] if isinstance(label, tuple) else label


def _is_list(cell: Any) -> bool:
    return isinstance(cell, Iterable) and not isinstance(cell, str | bytes)


def _has_text(cells: list[Any]) -> bool:
    return any(isinstance(cell, str) for cell in cells)


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    return "" if is_gap(cell) else name_of(cell)


def _names(entries: Iterable[Any], marks: str) -> list[str]:
    if any(map(_is_list, entries)):
        raise ValueError("it has a tie within a tie")
    names = [name for name in map(_text, entries) if name]
    for name in names:
        if any(mark in name for mark in marks):
            raise ValueError(f"the name {name!r} has a character that divides names in a table")
    return sorted(names) if isinstance(entries, set | frozenset) else names


def _list_text(cell: Any, has_ties: bool, separator: str) -> str:
    """Text that reads back as this list. It ends in its separator, so no comma passes for one."""
    if isinstance(cell, dict) or (isinstance(cell, set | frozenset) and len(cell) > 1):
        raise ValueError(
            f"a {type(cell).__name__} has no order; write [a, b], or [[a, b]] for a tie"
        )
    if not has_ties:
        names = _names(cell, separator)
        return separator.join(names) + (separator if names else "")
    tiers = [_names(entry if _is_list(entry) else [entry], _MARKS) for entry in cell]
    return "".join(f"{' = '.join(tier)} > " for tier in tiers if tier)


def _column_texts(cells: list[Any], separator: str | None) -> tuple[list[str], bool]:
    """The cells of a column, and whether its lists have ties."""
    lists = [cell for cell in cells if _is_list(cell)]
    if not lists:
        return list(map(_text, cells)), False
    has_ties = any(_is_list(entry) for cell in lists for entry in cell)
    if has_ties and separator not in (None, ">"):
        raise ValueError("its ties do not go with a separator")
    cells = [cell if _is_list(cell) else [cell] for cell in cells]
    return [_list_text(cell, has_ties, separator or ";") for cell in cells], has_ties


def _index_names_rows(frame: Any, file: str) -> bool:
    if any(name is not None for name in frame.index.names) or frame.index.dtype.kind not in "iu":
        return True
    # Filtering or sorting upsets the default index. Where text could name the rows, it does.
    starts_with_text = len(frame.columns) > 0 and frame.dtypes.iloc[0].kind not in "biuf"
    if starts_with_text or frame.index.tolist() == list(range(len(frame))):
        return False
    raise AmbiguousError(
        'its index may name the rows or only count them; use rename_axis("Name") if it names '
        "them, and reset_index(drop=True) if not",
        file=file,
    )


def _columns(frame: Any, file: str) -> list[tuple[tuple[Any, ...], list[Any]]]:
    """Each column's headings and cells, with the index first if it names the rows."""
    if not is_pandas(frame):
        return [((one.name,), one.to_list()) for one in without_index(frame).iter_columns()]
    levels = range(frame.index.nlevels if _index_names_rows(frame, file) else 0)
    has_headings = levels or frame.columns.tolist() != list(range(len(frame.columns)))
    depth = frame.columns.nlevels if has_headings else 0
    index = [((frame.index.names[at],) * depth, frame.index.get_level_values(at)) for at in levels]
    data = [(name if depth > 1 else (name,) * depth, cells) for name, cells in frame.items()]
    return [(headings, cells.tolist()) for headings, cells in index + data]


def rows_of(frame: Any, file: str, separator: str | None) -> list[list[str]]:
    """The headings and the rows, as a spreadsheet would show them."""
    given, columns, with_ties = _columns(frame, file), [], 0
    # An old index of text is the names, and the reader of tables knows a total.
    counted = [h[0] for h, cells in given if h and not (h[0] in _OLD_INDEXES and _has_text(cells))]
    first_cells = [cell for _, cells in given[:1] for cell in cells if isinstance(cell, str)]
    refuse_leftovers(first_cells, counted, file, margins=["All"])
    for headings, cells in given:
        try:
            texts, has_ties = _column_texts(cells, separator)
            with_ties += has_ties
            if with_ties > 1:
                raise ValueError("ties within lists need the whole ranking in one column")
        except ValueError as fault:
            advice = "popmatch.Market takes any lists"
            place = f"column {headings[-1]!r}" if headings else None
            raise InputError(f"{fault}; {advice}", file=file, place=place) from None
        columns.append([*map(_text, headings), *texts])
    return [list(row) for row in zip(*columns, strict=True)]
