"""What verifying, comparing and explaining return. Each prints as a few lines of text."""

from dataclasses import dataclass, field

from ._errors import TimeLimitError
from ._values import Key, Side


def decided(holds: bool | None) -> bool:
    """An undecided search must not pass for a no."""
    if holds is None:
        raise TimeLimitError("the search was undecided, which is neither true nor false")
    return holds


@dataclass(frozen=True)
class Verdict:
    """Whether a matching has a property. In an `if`, an undecided one raises `TimeLimitError`.

    Attributes:
        holds: None if the time limit ended the search.
        text: The answer, with its reason.
        witness: On a no, a matching that beats this one, or that takes in a blocking pair.
        blocking: The pairs whose two agents would both rather be together, whatever was asked. It
            is None for what is no matching, and in a market that needs a plan.
        margin: With `best_rival`, the least and the most that the unpopularity margin can be. They
            are equal unless the time limit ended the search.
    """

    holds: bool | None
    text: str
    witness: list[tuple[Key, Key]] | None = field(repr=False)
    blocking: list[tuple[Key, Key]] | None = field(default=None, repr=False, compare=False)
    margin: tuple[int, int] | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return decided(self.holds)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Comparison:
    """The election between two matchings A and B.

    Attributes:
        vote_ab: vote(A, B), which is at least 0 if A does not lose.
        vote_ba: vote(B, A). The two are opposite unless an agent changes several pairs.
        for_a: For each side, how many agents prefer A, however they pair up their changes.
        for_b: The same for B.
    """

    vote_ab: int
    vote_ba: int
    for_a: dict[Side, int]
    for_b: dict[Side, int]
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Missed:
    """An option that an agent would rather have had.

    Attributes:
        option: What the agent's list calls it.
        rank: Its rank there, from 1.
        reason: A word for programs, such as "outranked".
        text: The reason in a sentence.
    """

    option: Key
    rank: int
    reason: str
    text: str


@dataclass(frozen=True)
class Explanation:
    """What one agent got, and why it got nothing better."""

    agent: Key
    side: Side
    got: list[Key]
    missed: list[Missed]
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text
