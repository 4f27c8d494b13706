import pytest


def test_a_text_is_printed_as_the_command_prints_it(en, command):
    text = "Mice ran. Geese flew.\n"
    assert en.format(text) == command("analyze", "en", "--format", "conllu", text=text)
    assert en.format([text, None], "tsv") == [command("analyze", "en", text=text), None]


def test_a_job_runs_over_a_folder(en, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.csv").write_text("id,text\n1,Mice ran\n")
    assert en.run("stem", [tmp_path / "in"], tmp_path / "out", column="text") == []
    assert (tmp_path / "out" / "a.csv").read_text() == "id,text\n1,mouse run\n"


def test_an_unknown_option_is_refused(en, tmp_path):
    with pytest.raises(TypeError, match="colum"):
        en.run("stem", [tmp_path], tmp_path / "out", colum="text")


def test_search_keys_agree_with_the_command(en, command):
    text = "I saw the SAWS and ｍｉｃｅ"
    assert en.search_keys(text) == command("terms", "en", "--search", text=text).split()
    assert en.search_keys(["the geese", None], stop_words=[]) == [["the", "goose"], None]
