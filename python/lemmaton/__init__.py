"""Finite-state morphology: compile grammars, and lemmatise, tokenise and stem with them.

>>> import lemmaton
>>> lemmaton.load("en").stem("The mice were running.")
'the mouse be run.'
"""

from . import _native
from ._native import Model, from_bytes, get, load, train
from .errors import Diagnostic, GrammarError, GrammarWarning, LemmatonError
from .grammar import check, compile, why
from .paradigms import Paradigm
from .results import Accuracy, Comparison, Difference, Finding, Mistake, Pair, Score, Step, Suggestion
from .tokens import Reading, Token

__version__ = _native.VERSION
__all__ = [
    "Accuracy",
    "Comparison",
    "Diagnostic",
    "Difference",
    "Finding",
    "GrammarError",
    "GrammarWarning",
    "LemmatonError",
    "Mistake",
    "Model",
    "Pair",
    "Paradigm",
    "Reading",
    "Score",
    "Step",
    "Suggestion",
    "Token",
    "check",
    "compile",
    "from_bytes",
    "get",
    "load",
    "train",
    "why",
]
