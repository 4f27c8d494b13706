import pickle
from pathlib import Path

import pytest

import lemmaton

TREEBANK = Path(__file__).parents[2] / "tests/data/treebank"


@pytest.fixture(scope="module")
def french():
    return lemmaton.train(TREEBANK)


def test_context_decides(french):
    assert french.lemmas("La ferme ferme la porte.") == ["le", "ferme", "fermer", "le", "porte", "."]
    assert pickle.loads(pickle.dumps(french)).lemmatize("chats") == "chat"


def test_the_words_of_a_token_share_its_offsets(french):
    text = "L'école garde le livre du marin."
    found = [(token.text, token.start, token.end, token.word) for token in french.tag(text)[5:8]]
    assert found == [("du", 23, 25, "de"), ("du", 23, 25, "le"), ("marin", 26, 31, None)]
    assert french.tokenize(text)[5:7] == ["de", "le"]


def test_score(french):
    score = french.score(TREEBANK / "fr_toy-ud-dev.conllu")
    assert score.tokens == 100
    assert score.all.lemmas > 97
    assert score.known.words + score.unknown.words == score.all.words
    assert "ready tokens" in str(score)


def test_a_lexicon_is_a_model_or_a_name(french, tmp_path):
    forms = tmp_path / "forms.tsv"
    forms.write_text("œil\tyeux\tN\n", encoding="utf-8")
    assert not french.tag("yeux")[0].is_known
    for lexicon in (forms, lemmaton.load(forms)):
        assert lemmaton.train(TREEBANK, lexicons=[lexicon]).tag("yeux")[0].is_known


def test_a_malformed_row_is_named(tmp_path):
    (tmp_path / "a.conllu").write_text("# one\n1\tword\n")
    with pytest.raises(lemmaton.LemmatonError, match=r"a\.conllu:2"):
        lemmaton.train(tmp_path / "a.conllu")
