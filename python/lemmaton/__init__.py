"""Finite-state morphology: compile grammars, and lemmatise, tokenise and stem with them.

>>> import lemmaton
>>> lemmaton.load("en").stem("The mice were running.")
'the mouse be run.'
"""

from __future__ import annotations

import os
from typing import Literal

from . import _native
from ._native import Model, from_bytes, load
from .errors import Diagnostic, GrammarError, GrammarWarning, LemmatonError
from .tokens import Reading, Token

__version__ = _native.VERSION
__all__ = [
    "Diagnostic",
    "GrammarError",
    "GrammarWarning",
    "LemmatonError",
    "Model",
    "Reading",
    "Token",
    "compile",
    "from_bytes",
    "load",
]


def compile(
    *files: str | os.PathLike[str],
    text: str | None = None,
    language: Literal["gram", "lexc", "lexd", "twolc", "regex", "xfst", "foma"] = "gram",
    dialect: Literal["foma", "hfst"] | None = None,
    cache: bool = True,
    max_memory: int | None = None,
) -> Model:
    """Compiles source files as `lemmaton compile` does, and after them `text`, which is written in `language`.

    Raises `GrammarError`, and warns with `GrammarWarning`. `max_memory` is in MB. It writes no file but its cache.
    """
    sources = {} if text is None else {f"<text>.{language}": text}
    return _native.compile([*files, *sources], sources, dialect, cache, max_memory)
