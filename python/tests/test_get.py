import pytest

import lemmaton


@pytest.fixture(autouse=True)
def offline(tmp_path, monkeypatch):
    monkeypatch.setenv("LEMMATON_TREEBANKS", str(tmp_path))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))


def test_the_licence_is_told_and_a_wrong_file_refused(tmp_path, capsys):
    (tmp_path / "wo_wtb-ud-train.conllu").write_text("cut")
    with pytest.raises(OSError, match="blob id"):
        lemmaton.get("wo")
    assert "CC BY-SA 4.0" in capsys.readouterr().err


def test_a_missing_file_and_an_unknown_language(capsys):
    with pytest.raises(FileNotFoundError, match="wo_wtb"):
        lemmaton.get("Wolof", quiet=True)
    assert not capsys.readouterr().err
    with pytest.raises(lemmaton.LemmatonError, match="--list"):
        lemmaton.get("Klingon")
