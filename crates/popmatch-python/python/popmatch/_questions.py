"""From the keywords of `solve`, `verify` and `compare` to the settings of a job.

Which of them go together is the library's to say. Only Python's types are handled here.
"""

import math
import operator
from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias

from ._files import Given
from ._values import count, in_order

Rule: TypeAlias = Literal["popular", "stable", "largest", "best", "eadam", "ttc"]
Ties: TypeAlias = Literal["listed", "lottery", "refuse", "keep"]
FixedInKeep: TypeAlias = Literal["stay", "move"]
Voters: TypeAlias = Literal["both", "left"]
Aim: TypeAlias = Literal[
    "size",
    "ranks",
    "right-ranks",
    "right_ranks",
    "both-ranks",
    "both_ranks",
    "greedy",
    "generous",
    "weights",
    "even-left",
    "even_left",
    "even-right",
    "even_right",
    "keep",
]
Aims: TypeAlias = Aim | str | Sequence[Aim]
Among: TypeAlias = Literal["all", "largest", "minimums", "best"]
Notion: TypeAlias = Literal[
    "popular",
    "super-popular",
    "defendable",
    "weakly-defendable",
    "weakly-popular",
    "stable",
    "lexicographic",
]


Settings: TypeAlias = Sequence[tuple[str, str | Given]]
"""A job, in a form that can be pickled."""


def settings(
    *,
    aims: Aims | None = None,
    levels: int | None = None,
    keep: Given | None = None,
    files: Mapping[str, Given] | None = None,
    seed: int | None = None,
    fill: bool = False,
    best_rival: bool = False,
    time_limit: float | None = None,
    **words: str | None,
) -> Settings:
    """The settings that these keywords make. `words` are those whose value is text."""
    made: list[tuple[str, str | Given]] = [
        (key.replace("_", "-"), str(word)) for key, word in words.items() if word is not None
    ]
    if aims is not None:
        listed = aims.split(",") if isinstance(aims, str) else in_order(aims, "aims")
        made.append(("aims", ",".join(str(aim).strip().replace("_", "-") for aim in listed)))
    if levels is not None:
        made.append(("levels", str(count(levels, "levels"))))
    if keep is not None:
        made.append(("keep", keep))
    made.extend((files or {}).items())
    if seed is not None:
        made.append(("seed", str(operator.index(seed))))
    if time_limit is not None and time_limit != math.inf:
        made.append(("time-limit", str(float(time_limit))))
    if fill:
        made.append(("fill", ""))
    if best_rival:
        made.append(("best-rival", ""))
    return made
