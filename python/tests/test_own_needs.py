import pickle

import pytest

import lemmaton


def test_own_words_win_and_are_pickled(en, tmp_path):
    mine = en.with_words({"k8s": ("Kubernetes", "PROPN"), "saw": "saw"})
    for model in mine, pickle.loads(pickle.dumps(mine)):
        assert model.stem("We saw k8s") == "we saw Kubernetes"
    assert en.stem("We saw it") == "we see it"
    (tmp_path / "mine.tsv").write_text("data lakes\tdata lake\n")
    assert en.with_words(tmp_path / "mine.tsv").lemmas("data lakes") == ["data lake"]


def test_markup_is_left_alone(en):
    page = "<p title='the mice'>the mice</p>"
    assert en.stem(page, markup="html") == "<p title='the mice'>the mouse</p>"
    assert en.remove_stop_words(page, markup="html") == "<p title='the mice'>mice</p>"
    assert en.terms([page, None], markup="html") == [["mouse"], None]


def test_stop_words_are_shown_and_extended(en):
    assert "the" in en.stop_words
    assert en.terms("the cats and dogs", also_stop=["cat"]) == ["dog"]


def test_terms_warns_of_what_it_cannot_do():
    bare = lemmaton.compile(text='Word -> "cat" ;')
    with pytest.warns(RuntimeWarning, match="no stop list"):
        assert bare.terms("the cat") == ["the", "cat"]
    with pytest.warns(RuntimeWarning, match="NOUN"):
        assert bare.terms("the cat", pos=["NOUN"], stop_words=[]) == []


def test_a_new_column_in_each_language(en, tmp_path):
    (tmp_path / "in.csv").write_text("model,text\nporter,mice running\n,mice running\n")
    en.run("stem", tmp_path / "in.csv", tmp_path / "out.csv", column="text", into="stems", model_from="model")
    rows = ["model,text,stems", "porter,mice running,mice run", ",mice running,mouse run"]
    assert (tmp_path / "out.csv").read_text().splitlines() == rows
