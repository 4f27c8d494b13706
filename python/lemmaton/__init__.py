"""Finite-state morphology: compile grammars, and lemmatise, tokenise and stem with them.

>>> import lemmaton
>>> lemmaton.load("en").stem("The mice were running.")
'the mouse be run.'
"""

from . import _native
from ._native import Model, from_bytes, load
from .errors import Diagnostic, GrammarError, GrammarWarning, LemmatonError
from .grammar import check, compile, why
from .results import Comparison, Difference, Finding, Pair, Step, Suggestion
from .tokens import Reading, Token

__version__ = _native.VERSION
__all__ = [
    "Comparison",
    "Diagnostic",
    "Difference",
    "Finding",
    "GrammarError",
    "GrammarWarning",
    "LemmatonError",
    "Model",
    "Pair",
    "Reading",
    "Step",
    "Suggestion",
    "Token",
    "check",
    "compile",
    "from_bytes",
    "load",
    "why",
]
