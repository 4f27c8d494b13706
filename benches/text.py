#!/usr/bin/env python3
"""Times `stem` and `stopwords` beside Snowball, simplemma and sed, on the dictionary in Debian's dict-gcide.

Needs dict-gcide, libstemmer-tools, and simplemma from PyPI.
"""

from __future__ import annotations

import argparse
import gzip
import re
import subprocess
import tempfile
import time
from pathlib import Path

import simplemma

ROOT = Path(__file__).parent.parent


def seconds(command: list[str], runs: int) -> float:
    """The exit status is not checked: the dictionary has a few bytes that are not UTF-8, which lemmaton reports."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lemmaton", default=str(ROOT / "target/release/lemmaton"))
    lemmaton = parser.parse_args().lemmaton
    content = gzip.decompress(Path("/usr/share/dictd/gcide.dict.dz").read_bytes())
    words = re.findall(r"[A-Za-z]+(?:'[a-z]+)?", content.decode(errors="replace"))
    stop_words = [word for word in (ROOT / "lexicons/en/stopwords.txt").read_text().splitlines() if word.isalpha()]
    subprocess.run([lemmaton, "lookup", "en", "ready"], check=True, stdout=subprocess.DEVNULL)

    with tempfile.TemporaryDirectory() as folder:
        text, tokens = Path(folder, "text"), Path(folder, "tokens")
        text.write_bytes(content)
        tokens.write_text("\n".join(words) + "\n")

        def ours(command: str, threads: int) -> float:
            return seconds([lemmaton, command, "en", "--keep-going", "--threads", str(threads), str(text)], 3)

        stem, stem_on_two, stop = ours("stem", 1), ours("stem", 2), ours("stopwords", 1)
        snowball = seconds(["stemwords", "-l", "english", "-i", str(tokens)], 3)
        sed = seconds(["sed", "-E", rf"s/\b({'|'.join(stop_words)})\b ?//gI", str(text)], 1)
    simplemma.lemmatize("ready", lang="en")
    start = time.perf_counter()
    for word in words:
        simplemma.lemmatize(word, lang="en")
    python = time.perf_counter() - start

    print(f"stem en: {len(words) / stem / 1e6:.1f} million words a second")
    print(f"  {snowball / stem:.1f}x stemwords, {python / stem:.1f}x simplemma; two threads {stem / stem_on_two:.1f}x")
    print(f"stopwords en: {sed / stop:.1f}x sed -E")


if __name__ == "__main__":
    main()
