#!/usr/bin/env python3
"""Times the Python package beside the `hfst` package and simplemma, and on Spark, on the text of Debian's dict-gcide.

Needs dict-gcide, Java, and hfst, simplemma and lemmaton[spark] from PyPI.
"""

from __future__ import annotations

import gzip
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import hfst
import simplemma
from pyspark.sql import SparkSession, functions

import lemmaton
from lemmaton import spark as lm

SPARK_COPIES = 5


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def single_words(words: list[str], folder: Path) -> None:
    path = str(folder / "en.hfstol")
    subprocess.run([sys.executable, "-m", "lemmaton", "convert", "en", "-o", path], check=True)
    theirs, ours = hfst.HfstInputStream(path).read(), lemmaton.load("en")

    def look_up_each(look_up: Callable[[str], object]) -> None:
        for word in words:
            look_up(word)

    own, peer = seconds(lambda: look_up_each(ours.analyze)), seconds(lambda: look_up_each(theirs.lookup))
    print(f"one word a call: {len(words) / own / 1e6:.2f} million a second, {peer / own:.1f}x hfst")


def batch(words: list[str]) -> None:
    """A fresh model for each run, so that it remembers no word from the last."""
    own = seconds(lambda: lemmaton.load("en").lemmatize(words))
    peer = seconds(lambda: [simplemma.lemmatize(word, lang="en") for word in words])
    print(f"a batch of lemmas: {len(words) / own / 1e6:.1f} million a second, {peer / own:.1f}x simplemma")


def on_spark(text: str, folder: Path) -> None:
    (folder / "text").write_text(text * SPARK_COPIES, encoding="utf-8")
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
    paragraphs = spark.read.text(str(folder / "text"), lineSep="\n\n")
    for name, size in [("stem", functions.length(lm.stem("value"))), ("lemmas", functions.size(lm.lemmas("value")))]:
        rate = SPARK_COPIES * len(text) / seconds(lambda: paragraphs.select(functions.sum(size)).collect())
        print(f"Spark {name}: {rate / 1e6:.1f} MB a second in one task, {1e12 / rate / 3600:.0f} task-hours a terabyte")
    spark.stop()


def main() -> None:
    text = gzip.decompress(Path("/usr/share/dictd/gcide.dict.dz").read_bytes()).decode(errors="replace")
    words = re.findall(r"[A-Za-z]+", text)
    with tempfile.TemporaryDirectory() as folder:
        single_words(words[:200_000], Path(folder))
        batch(words)
        on_spark(text, Path(folder))


if __name__ == "__main__":
    main()
