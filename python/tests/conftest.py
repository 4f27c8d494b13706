import subprocess
import sys

import pytest

import lemmaton


@pytest.fixture(scope="session")
def en():
    return lemmaton.load("en")


@pytest.fixture(scope="session")
def command():
    def run(*arguments, text=""):
        program = [sys.executable, "-m", "lemmaton", *arguments]
        return subprocess.run(program, input=text, capture_output=True, encoding="utf-8", check=True).stdout

    return run
