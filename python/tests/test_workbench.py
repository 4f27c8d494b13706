import pickle

import pytest

import lemmaton

NOUNS = "Multichar_Symbols +Pl +Spare\nLEXICON Root\ncat Number ;\nLEXICON Number\n# ;\n+Pl:s # ;\n"


def regex(text):
    return lemmaton.compile(text=text, language="regex")


def test_why_names_the_lines():
    [finding] = lemmaton.why(text=NOUNS, language="lexc", word="cats")
    assert (finding.kind, finding.analysis, finding.form) == ("derivation", "cat+Pl", "cats")
    assert [step.line for step in finding.steps] == [3, 6]
    assert str(finding).startswith("cat+Pl → cats\n  <text>.lexc:3")
    assert lemmaton.why(text=NOUNS, language="lexc", word="dog", generate=True)[0].kind == "no-form"


def test_check_gives_warnings_and_errors():
    [unused] = lemmaton.check(text=NOUNS, language="lexc")
    assert (unused.lint, unused.column, unused.end_line, unused.end_column) == ("unused-symbol", 23, 1, 29)
    assert [found.lint for found in lemmaton.check(text="Word -> Missing ;\nSpare -> b ;")] == ["unreachable", None]


def test_an_error_keeps_the_warnings():
    with pytest.raises(lemmaton.GrammarError) as raised:
        lemmaton.compile(text="Word -> Missing ;\nSpare -> b ;")
    assert [warning.line for warning in pickle.loads(pickle.dumps(raised.value)).warnings] == [2]


def test_words_suggestions_and_differences():
    model = lemmaton.compile(text=NOUNS, language="lexc")
    assert model.words(lemma="cat") == [lemmaton.Pair("cat", "cat", 0), lemmaton.Pair("cat+Pl", "cats", 0)]
    assert (model.count_words(), regex("a+").count_words()) == (2, None)
    assert model.words(seed=1) == model.words(seed=1) != []
    assert model.suggest("cta", 1) == [lemmaton.Suggestion("cat", 1, 0)]
    assert regex("a a*").diff(regex("a+")).verdict == "equal"
    [extra] = regex("a").diff(regex("a | b")).differences
    assert (extra.kind, extra.owner, extra.pair.form) == ("pair", "second", "b")


def test_convert_says_what_is_left_out(tmp_path):
    assert regex("a:b::2").convert(tmp_path / "a.fst") == ["weights"]
    assert lemmaton.load(tmp_path / "a.fst").analyze("b") == [("a", 0)]
    with pytest.raises(ValueError, match="give `to`"):
        regex("a").convert(tmp_path / "a.doc")


def test_encoding_and_limits(tmp_path):
    (tmp_path / "words.txt").write_bytes("кот\n".encode("windows-1251"))
    assert lemmaton.compile(tmp_path / "words.txt", encoding="windows-1251").analyze("кот")
    with pytest.raises(ValueError, match="no encoding `klingon`"):
        lemmaton.compile(tmp_path / "words.txt", encoding="klingon")
    with pytest.raises(lemmaton.GrammarError, match="limit of 2 levels"):
        lemmaton.compile(text="[[[[a]]]]", language="regex", max_depth=2)


def test_a_paradigm_has_rows_and_takes_a_file_of_tags(en, tmp_path):
    (tmp_path / "tags.toml").write_text("[names]\nplural = 'many'")
    [table] = en.paradigm("mice", tags=tmp_path / "tags.toml")
    assert [(row.label, row.cells) for row in table.sections[0].rows] == [
        ("singular", (("mouse",),)),
        ("many", (("mice",),)),
    ]
    assert (table.lemma, table.pos, table.forms[1].form) == ("mouse", "NOUN", "mice")
    assert "<mark>" in table._repr_html_()
    assert "mouses" in str(en.paradigm("mice", all=True)[0])


def test_a_suggestion_keeps_capitals(en):
    assert en.suggest("Recieve")[0].form == "Receive"
