"""Compiles grammars, and looks into them."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypedDict

from . import _native
from .errors import Diagnostic
from .results import Finding

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Path = str | os.PathLike[str]
_Language = Literal["gram", "lexc", "lexd", "twolc", "regex", "xfst", "foma"]
_Dialect = Literal["foma", "hfst"]


class _Keywords(TypedDict, total=False):
    text: str | None
    language: _Language
    dialect: _Dialect | None
    cache: bool
    max_memory: int | None
    encoding: str | None
    max_depth: int | None
    max_file_depth: int | None
    max_expansions: int | None
    resolve: bool


@dataclass(frozen=True)
class _Options:
    text: str | None = None
    language: _Language = "gram"
    dialect: _Dialect | None = None
    cache: bool = True
    max_memory: int | None = None
    encoding: str | None = None
    max_depth: int | None = None
    max_file_depth: int | None = None
    max_expansions: int | None = None
    resolve: bool = False

    def grammar(self, files: tuple[_Path, ...]) -> _native.Grammar:
        sources = {} if self.text is None else {f"<text>.{self.language}": self.text}
        return _native.Grammar([*files, *sources], sources, self)


def compile(
    *files: _Path,
    text: str | None = None,
    language: _Language = "gram",
    dialect: _Dialect | None = None,
    cache: bool = True,
    max_memory: int | None = None,
    encoding: str | None = None,
    max_depth: int | None = None,
    max_file_depth: int | None = None,
    max_expansions: int | None = None,
    resolve: bool = False,
) -> _native.Model:
    """Compiles source files as `lemmaton compile` does, and after them `text`, which is written in `language`.

    Raises `GrammarError`, and warns with `GrammarWarning`. `max_memory` is in MB. It writes no file but its cache.
    """
    options = _Options(
        text, language, dialect, cache, max_memory, encoding, max_depth, max_file_depth, max_expansions, resolve
    )
    return options.grammar(files).compile()


def check(*files: _Path, **options: Unpack[_Keywords]) -> list[Diagnostic]:
    """All the warnings and errors about a grammar, as `lemmaton check` finds them. It takes what `compile` takes."""
    return [Diagnostic(*fields) for fields in _Options(**options).grammar(files).check()]


def why(*files: _Path, word: str, generate: bool = False, **options: Unpack[_Keywords]) -> list[Finding]:
    """The entries and rules that make a word, or what stops it. With `generate`, the word is an analysis."""
    return _Options(**options).grammar(files).why(word, generate)
