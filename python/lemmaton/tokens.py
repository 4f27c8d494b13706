"""What `Model.tag` gives."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(slots=True)
class Reading:
    """One analysis of a token, in the model's own tags."""

    lemma: str
    pos: str
    features: tuple[str, ...]


@dataclass(slots=True)
class Token:
    """A token, which is `text[start:end]` of its text. The first of its readings is the one that suits the context.

    If it is not known, its readings are guesses, or it is its own lemma. A trained model gives one `Token` for each
    word of a multiword token: for French "du", both have that text, and their `word` is "de" and "le".
    """

    text: str
    start: int
    end: int
    ends_sentence: bool
    is_known: bool
    readings: tuple[Reading, ...]
    word: str | None = None

    @property
    def lemma(self) -> str:
        return self.readings[0].lemma

    @property
    def pos(self) -> str:
        return self.readings[0].pos

    @property
    def features(self) -> tuple[str, ...]:
        return self.readings[0].features
