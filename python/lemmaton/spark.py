"""Column functions for PySpark, which work on Arrow batches. They need the extra `lemmaton[spark]`.

    from lemmaton import spark as lm
    frame.select(lm.lemmas("text"), lm.stem("text", model="porter"))

The model is sent to each executor once, and each Python worker maps that file into memory once. Nulls stay null.
"""

from __future__ import annotations

import functools
import hashlib
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd
from pyspark import SparkFiles
from pyspark.sql import Column, SparkSession
from pyspark.sql.functions import pandas_udf

from . import Model, load

__all__ = ["lemmas", "remove_stop_words", "search_keys", "stem", "terms", "tokens"]

_ModelOrName = Model | str | os.PathLike[str]


def lemmas(column: Column | str, model: _ModelOrName = "en") -> Column:
    """An array with the lemma of each token."""
    return _apply("lemmas", "array<string>", column, model)


def tokens(column: Column | str, model: _ModelOrName = "en") -> Column:
    """An array of the tokens."""
    return _apply("tokenize", "array<string>", column, model)


def terms(
    column: Column | str,
    model: _ModelOrName = "en",
    *,
    pos: Iterable[str] | None = None,
    stop_words: Iterable[str] | None = None,
) -> Column:
    """An array of the lemmas in lower case, without stop words and punctuation, as `Model.terms` gives it."""
    return _apply("terms", "array<string>", column, model, pos=_listed(pos), stop_words=_listed(stop_words))


def search_keys(column: Column | str, model: _ModelOrName = "en", *, stop_words: Iterable[str] | None = None) -> Column:
    """An array of the keys for a search index, as `Model.search_keys` gives it."""
    return _apply("search_keys", "array<string>", column, model, stop_words=_listed(stop_words))


def stem(column: Column | str, model: _ModelOrName = "en") -> Column:
    """The text with each word replaced by its lemma or stem."""
    return _apply("stem", "string", column, model)


def remove_stop_words(
    column: Column | str,
    model: _ModelOrName = "en",
    *,
    words: Iterable[str] | None = None,
    replacement: str | None = None,
    by_lemma: bool = False,
) -> Column:
    """The text without its stop words, as `Model.remove_stop_words` gives it."""
    return _apply(
        "remove_stop_words", "string", column, model, words=_listed(words), replacement=replacement, by_lemma=by_lemma
    )


def _listed(words: Iterable[str] | None) -> Iterable[str] | None:
    """An iterator cannot be sent to the workers. One string is left for the model to refuse."""
    return words if words is None or isinstance(words, str) else list(words)


def _apply(method: str, result_type: str, column: Column | str, model: _ModelOrName, **options: Any) -> Column:
    name = _ship(model if isinstance(model, Model) else load(model))

    def run(texts: pd.Series) -> pd.Series:
        strings = texts.to_numpy(dtype=object, na_value=None)
        return pd.Series(getattr(_mapped(name), method)(strings, **options), dtype=object)

    run.__name__ = method
    result: Column = pandas_udf(run, result_type)(column)  # type: ignore[call-overload]
    return result


@functools.cache
def _outbox(application: str) -> tempfile.TemporaryDirectory[str]:
    """Executors that join later fetch their files from here, so it lasts as long as the driver."""
    return tempfile.TemporaryDirectory(prefix="lemmaton-")


def _ship(model: Model) -> str:
    """Names the file by its content, so that one model is sent once and two never collide."""
    if model.has_own_words:
        raise ValueError("a model file has no place for the words of `with_words`; call it in a UDF of your own")
    context = SparkSession.active().sparkContext
    name = f"lemmaton-{hashlib.sha256(bytes(model)).hexdigest()[:32]}.lmt"
    path = Path(_outbox(context.applicationId).name, name)
    if not path.exists():
        model.save(path)
        context.addFile(str(path))
    return name


@functools.cache
def _mapped(name: str) -> Model:
    return load(SparkFiles.get(name))
