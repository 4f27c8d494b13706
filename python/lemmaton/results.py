"""What `why`, `Model.words`, `Model.suggest` and `Model.diff` give. Later releases may add fields and kinds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Pair:
    """An analysis with one of its surface forms."""

    analysis: str
    form: str
    weight: float


@dataclass(frozen=True)
class Suggestion:
    """A known word that is `distance` edits away from another."""

    form: str
    distance: int
    weight: float


@dataclass(frozen=True)
class Step:
    """An entry or a rule, and what it does to the word. A remark that is about no line has only an `effect`."""

    file: str | None
    line: int | None
    source: str
    effect: str


@dataclass(frozen=True)
class Finding:
    """A claim about a word, with the lines of the grammar behind it. It prints as `lemmaton why` prints it.

    `kind` is "derivation", "no-form", "stopped-by-flag", "rejected", "begins-like", "rule-to-blame" or "near-word".
    """

    kind: str
    analysis: str | None
    form: str | None
    steps: tuple[Step, ...]
    rendered: str = field(repr=False)

    def __str__(self) -> str:
        return self.rendered


@dataclass(frozen=True)
class Difference:
    """What `owner` has and the other model lacks. `kind` is "pair", "weight" or "attachment"."""

    kind: str
    owner: Literal["first", "second"]
    pair: Pair | None
    attachment: str | None


@dataclass(frozen=True)
class Comparison:
    """How two models compare."""

    verdict: Literal["equal", "different", "undecided"]
    differences: tuple[Difference, ...]
