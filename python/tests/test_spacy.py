import pytest
import spacy

import lemmaton


def test_the_component_tags_in_context():
    nlp = spacy.blank("en")
    nlp.add_pipe("lemmaton")
    doc = nlp("I saw  the saw")
    assert [(token.lemma_, token.pos_) for token in (doc[1], doc[4])] == [("see", "VERB"), ("saw", "NOUN")]
    assert doc[4].morph.get("Number") == ["Sing"]


def test_a_saved_pipeline_carries_its_model(tmp_path):
    path = tmp_path / "cats.lmt"
    lemmaton.compile(text='Word -> "cat" +N:ε +Pl:s ;').save(path)
    nlp = spacy.blank("xx")
    nlp.add_pipe("lemmaton", config={"model": str(path)})
    nlp.to_disk(tmp_path / "pipeline")
    path.unlink()
    assert spacy.load(tmp_path / "pipeline")("cats")[0].lemma_ == "cat"


def test_a_missing_model_is_reported_on_use_and_not_when_spacy_inspects_the_component(tmp_path):
    nlp = spacy.blank("xx")
    component = nlp.add_pipe("lemmaton", config={"model": str(tmp_path / "gone.lmt")})
    assert not hasattr(component, "model")
    with pytest.raises(FileNotFoundError):
        nlp("cats")
