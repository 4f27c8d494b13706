"""What `why` and a model's `words`, `suggest`, `diff` and `score` give. Later releases may add fields and kinds."""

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


@dataclass(frozen=True)
class Accuracy:
    """The percentages of so many words whose lemma, part of speech and features are right."""

    words: int
    lemmas: float
    pos: float
    features: float


@dataclass(frozen=True)
class Mistake:
    """A wrong lemma of `word`, or a wrong part of speech if that is `None`."""

    count: int
    word: str | None
    given: str
    right: str


@dataclass(frozen=True)
class Score:
    """How well a model does on a treebank. It prints as `lemmaton score` prints it.

    The first four are F1 scores for when the model cuts the text itself. The next three are for the treebank's words.
    """

    tokens: float
    sentences: float
    words: float
    raw: Accuracy
    all: Accuracy
    known: Accuracy
    unknown: Accuracy
    mistakes: tuple[Mistake, ...]
    rendered: str = field(repr=False)

    def __str__(self) -> str:
        return self.rendered
