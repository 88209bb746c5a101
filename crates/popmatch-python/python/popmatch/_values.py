"""Checks of single arguments, with errors that name them."""

import difflib
import operator
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

from ._errors import InputError, MeaningError

Key: TypeAlias = Any
"""What a dictionary calls an agent: any hashable value."""

Side: TypeAlias = Literal["left", "right"]


def name_of(key: Key) -> str:
    """An agent's name. A gap makes floats of a data frame's integers, so 10.0 is 10."""
    if isinstance(key, float) and key.is_integer():
        return str(int(key))
    return str(key)


def is_float(value: object) -> bool:
    """Whether it is a float, of Python or of NumPy."""
    return isinstance(value, float) or getattr(getattr(value, "dtype", None), "kind", "") == "f"


def is_gap(value: object) -> bool:
    """Whether it is None, or what numpy or pandas has for a missing value."""
    return not isinstance(value, str) and str(value) in ("None", "nan", "<NA>", "NaT")


def in_order(values: Iterable[Any], place: str) -> list[Any]:
    """Refuses what could be looped over, but not as a list in which the order means something."""
    is_unordered = isinstance(values, str | bytes | Mapping | set | frozenset)
    if is_unordered or not isinstance(values, Iterable):
        raise MeaningError(f"expected a list, and found a {type(values).__name__}", place=place)
    return list(values)


def require(value: object, kind: type, place: str) -> None:
    """Raises a `TypeError` that names the argument."""
    if not isinstance(value, kind):
        raise TypeError(f"{place} must be of type {kind.__name__}, not {type(value).__name__}")


def count(value: object, place: str) -> int:
    """A whole number, 0 or more. A data frame's 2.0 is one, and a huge one is no limit."""
    if type(value) is int and 0 <= value <= sys.maxsize:
        return value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or operator.index(value) < 0:
        raise InputError(f"expected a whole number, 0 or more, and found {value!r}", place=place)
    return min(operator.index(value), sys.maxsize)


def integers(values: Iterable[int], place: str) -> list[int]:
    """Integers of 64 bits."""
    numbers = [operator.index(value) for value in in_order(values, place)]
    if any(abs(number) >= 2**63 for number in numbers):
        raise InputError("the numbers must fit in 64 bits", place=place)
    return numbers


def field(prime: int | None) -> int | None:
    """The size of a finite field, or None for the rationals."""
    if prime is not None and count(prime, "prime") >= 2**32:
        raise InputError("it must be below 2**32", place="prime")
    return prime


def one_of(value: str, allowed: Iterable[str], place: str) -> str:
    """One of some words, in which an underscore may stand for a hyphen."""
    words = list(allowed)
    word = value.replace("_", "-") if isinstance(value, str) else value
    if word not in words:
        raise InputError(f"expected one of {words}, and found {value!r}", place=place)
    return word


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest name, or nothing if none is close."""
    return "".join(
        f"; did you mean {near!r}?" for near in difflib.get_close_matches(name, known, 1)
    )


def as_mapping(value: Any, place: str) -> Mapping[Key, Any]:
    """A dictionary, or what has `items` like one, such as a pandas Series."""
    if isinstance(value, (dict, Mapping)):
        return value
    if not hasattr(value, "items") or hasattr(value, "columns"):
        advice = "; popmatch.read takes files and data frames"
        raise TypeError(f"{place} must be a dictionary, not {type(value).__name__}{advice}")
    mapping = dict(value.items())
    if len(mapping) != len(value):
        raise InputError("a name stands twice; keep one", place=place)
    return mapping
