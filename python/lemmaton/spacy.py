"""A spaCy component: `nlp.add_pipe("lemmaton", config={"model": "en"})`. It needs the extra `lemmaton[spacy]`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from spacy.language import Language
from spacy.parts_of_speech import IDS as UNIVERSAL_POS
from spacy.tokens import Doc

from . import Model, from_bytes, load


class Lemmatizer:
    """Sets each token's lemma, and its part of speech and features where no earlier component has."""

    def __init__(self, model: str) -> None:
        self._name = model
        self._model: Model | None = None

    @property
    def model(self) -> Model:
        """The model in use. While its file is missing, the component has no such attribute."""
        try:
            return self._loaded()
        except OSError as error:
            # spaCy asks `hasattr(component, "model")` before `from_disk` has brought the saved copy.
            raise AttributeError(str(error)) from error

    def _loaded(self) -> Model:
        """Loaded late, since a saved pipeline brings its own copy, and the named file may be gone."""
        if self._model is None:
            self._model = load(self._name)
        return self._model

    def __call__(self, doc: Doc) -> Doc:
        for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
            words = [token for token in sentence if not token.is_space]
            for token, reading in zip(words, self._loaded().tag_tokens([word.text for word in words]), strict=True):
                token.lemma_ = reading.lemma
                if not token.pos and reading.pos in UNIVERSAL_POS:
                    token.pos_ = reading.pos
                if not token.has_morph():
                    features = "|".join(feature for feature in reading.features if feature.count("=") == 1)
                    token.set_morph(features)  # type: ignore[attr-defined]
        return doc

    def to_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> None:
        self._loaded().save(path)

    def from_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> Lemmatizer:
        self._model = load(path)
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return bytes(self._loaded())

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Lemmatizer:
        self._model = from_bytes(data)
        return self


@Language.factory("lemmaton", default_config={"model": "en"}, assigns=["token.lemma", "token.pos", "token.morph"])
def make_lemmatizer(nlp: Language, name: str, model: str) -> Lemmatizer:
    return Lemmatizer(model)
