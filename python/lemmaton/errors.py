"""Errors and warnings. A file that cannot be read or written raises `OSError`."""

from __future__ import annotations

import warnings
from collections import Counter
from dataclasses import dataclass, field

_Fields = tuple[str, int, int, str, str | None, str | None, str, int, int]
_SHOWN_OF_A_KIND = 5


@dataclass(frozen=True)
class Diagnostic:
    """What is wrong with a grammar, and where. `lint` names a kind of warning, and is `None` for an error."""

    file: str
    line: int
    column: int
    message: str
    help: str | None
    lint: str | None
    rendered: str = field(repr=False)
    end_line: int = 0
    end_column: int = 0

    def __str__(self) -> str:
        return self.rendered


class LemmatonError(Exception):
    """A damaged model, or input past a limit."""


class GrammarError(LemmatonError):
    """A grammar has errors. `file`, `line` and `column` are those of the first of its `diagnostics`.

    `warnings` has what else was found.
    """

    def __init__(self, summary: str, diagnostics: list[_Fields], warnings: list[_Fields] | None = None) -> None:
        super().__init__(summary, diagnostics, warnings)
        self.warnings = [Diagnostic(*fields) for fields in warnings or []]
        self.diagnostics = [Diagnostic(*fields) for fields in diagnostics]
        self.file = self.diagnostics[0].file
        self.line = self.diagnostics[0].line
        self.column = self.diagnostics[0].column

    def __str__(self) -> str:
        return str(self.args[0])


class GrammarWarning(UserWarning):
    """A grammar compiled, but may not mean what its writer meant."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def _warn_of(diagnostics: list[_Fields]) -> None:
    """A published grammar may have thousands of warnings, so only the first few of each kind are given."""
    counts: Counter[str | None] = Counter()
    for diagnostic in (Diagnostic(*fields) for fields in diagnostics):
        counts[diagnostic.lint] += 1
        if counts[diagnostic.lint] <= _SHOWN_OF_A_KIND:
            warnings.warn(GrammarWarning(diagnostic), stacklevel=3)
