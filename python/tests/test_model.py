import _thread
import doctest
import pickle
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import pandas
import pytest

import lemmaton

CATS = 'Word -> "cat" (+Sg:ε | +Pl:s ::0.5) ;'


def test_words_go_both_ways():
    model = lemmaton.compile(text=CATS)
    assert model.analyze("cats") == [("cat+Pl", 0.5)]
    assert model.generate(iter(["cat+Sg", None, "dog"])) == [[("cat", 0.0)], None, []]


def test_a_cut_list_warns_unless_it_was_asked_for():
    model = lemmaton.compile(text="[x:0]* a", language="regex")
    with pytest.warns(RuntimeWarning, match="more answers"):
        model.analyze("a")
    assert model.analyze("a", best=2) == [("a", 0.0), ("xa", 0.0)]


def test_text_jobs(en):
    assert en.lemmatize(["Mice", "", None, "the", "a b"]) == ["mouse", "", None, "the", "a b"]
    assert en.lemmas("I saw the saw") == ["I", "see", "the", "saw"]
    assert en.tokenize(["Don't.", ""]) == [["Do", "n't", "."], []]
    assert [reading.pos for reading in en.tag_tokens(["I", "saw", "the", "saw"])] == ["PRON", "VERB", "DET", "NOUN"]
    assert en.remove_stop_words("The end") == "end"
    assert en.remove_stop_words("We were", {"be"}, replacement="_", by_lemma=True) == "We _"


def test_a_long_batch_keeps_its_order(en):
    assert en.lemmatize(["geese", None, "ran"] * 5000) == ["goose", None, "run"] * 5000


def test_offsets_count_characters(en):
    text = "🐭 Naïve mice"
    tokens = en.tag(text)
    assert [text[token.start : token.end] for token in tokens] == ["🐭", "Naïve", "mice"]
    assert (tokens[2].lemma, tokens[2].pos, tokens[2].features) == ("mouse", "NOUN", ("Number=Plur",))


def test_threads_share_a_model(en):
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(en.stem, ["The mice ran."] * 2000)) == {"the mouse run."}


def test_models_pickle_and_save(tmp_path):
    pickle.loads(pickle.dumps(lemmaton.compile(text=CATS))).save(tmp_path / "cats.lmt")
    assert lemmaton.load(tmp_path / "cats.lmt").lemmatize("cats") == "cat"


def test_errors_name_their_place(tmp_path):
    grammar = tmp_path / "a.gram"
    grammar.write_text("Word -> a ;\nWord -> Wrod ;")
    with pytest.raises(lemmaton.GrammarError, match="did you mean `Word`") as caught:
        lemmaton.compile(grammar)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.column) == (str(grammar), 2, 9)
    with pytest.warns(lemmaton.GrammarWarning) as warned:
        lemmaton.compile(text="Word -> a ;\nSpare -> b ;")
    assert (warned[0].message.diagnostic.line, warned[0].filename) == (2, __file__)


def test_bad_input_raises(en):
    with pytest.raises(FileNotFoundError):
        lemmaton.load("missing.lmt")
    with pytest.raises(lemmaton.LemmatonError, match="truncated"):
        lemmaton.from_bytes(bytes(en)[:1000])
    with pytest.raises(TypeError):
        en.stem([1])
    with pytest.raises(TypeError):
        en.remove_stop_words("a", "the")
    with pytest.raises(UnicodeEncodeError):
        en.stem("\ud800")


def test_only_a_small_model_draws_itself(en):
    drawing = lemmaton.compile(text='"<b>"', language="regex")._repr_svg_()
    assert "<b>" in ElementTree.fromstring(drawing).itertext()
    assert en._repr_svg_() is None


def test_the_command_is_included(command):
    assert command("stem", "en", text="Mice ran\n") == "mouse run\n"
    with pytest.raises(subprocess.CalledProcessError, match="status 2"):
        command("nonsense")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/search.md"])
def test_the_examples_in_the_docs(page):
    text = (Path(__file__).parents[2] / page).read_text(encoding="utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert result.attempted > 0 and result.failed == 0


def test_terms_are_the_lemmas_that_carry_meaning(en):
    assert en.terms("The Geese ran, and ran.") == ["goose", "run", "run"]
    assert en.terms(["The geese ran.", None], pos=["NOUN"]) == [["goose"], None]


def test_missing_values_of_pandas_are_none(en):
    assert en.stem(pandas.Series(["mice", float("nan"), pandas.NA])) == ["mouse", None, None]


def test_ctrl_c_ends_a_long_compilation(request):
    # A shell starts a background job with the signal ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, earlier))
    threading.Timer(0.1, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        lemmaton.compile(text="[a|b]* a [a|b]^24", language="regex")
