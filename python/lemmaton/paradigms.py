"""What a model's `paradigm` gives."""

from __future__ import annotations

import json
from dataclasses import dataclass, field

from .results import Pair


@dataclass(frozen=True)
class Row:
    """For each column of its section, the forms, the usual one first."""

    label: str
    cells: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Section:
    """A part of a table that has columns of its own. A list has one column, whose heading is empty."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Paradigm:
    """The forms of one lemma with one part of speech. It prints as a table, and is one in a notebook.

    `is_attested` says that the model is trained, and has only the forms of its treebank. Unless `is_complete`, some
    forms were left out for the table's size.
    """

    word: str
    lemma: str
    pos: str
    description: str
    is_attested: bool
    is_complete: bool
    forms: tuple[Pair, ...]
    sections: tuple[Section, ...]
    rendered: str = field(repr=False)
    html: str = field(repr=False)

    def __str__(self) -> str:
        return self.rendered

    def _repr_html_(self) -> str:
        return self.html


def _from_json(text: str, rendered: str, html: str) -> Paradigm:
    fields = json.loads(text)
    del fields["notes"]
    fields["forms"] = tuple(Pair(**pair) for pair in fields["forms"])
    fields["sections"] = tuple(
        Section(
            section["title"],
            tuple(section["columns"]),
            tuple(Row(row["label"], tuple(map(tuple, row["cells"]))) for row in section["rows"]),
        )
        for section in fields["sections"]
    )
    return Paradigm(**fields, rendered=rendered, html=html)
