#!/usr/bin/env python3
"""Times the batch jobs on text that is read once, beside Snowball's stemwords on the same words, ready cut.

Needs Debian's libstemmer-tools and dict-gcide; for Hungarian, hunspell-hu; and for `--others`, simplemma from PyPI.
"""

from __future__ import annotations

import argparse
import gzip
import re
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
Command = list[str | Path]


def seconds(command: Command) -> float:
    """A command that fails ends the benchmark, since a crash would look fast."""
    start = time.perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def best_seconds(commands: dict[str, Command], runs: int) -> dict[str, float]:
    """The commands take turns, so that noise falls on all alike."""
    rounds = [{name: seconds(command) for name, command in commands.items()} for _ in range(runs)]
    return {name: min(times[name] for times in rounds) for name in commands}


class Corpus:
    """A text without the bytes that are not UTF-8, and its words, one to a line."""

    def __init__(self, source: Path, language: str, scratch: Path) -> None:
        content = source.read_bytes()
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
        text = content.decode(errors="ignore")
        self.language = language
        self.words: list[str] = re.findall(r"[^\W\d_]+", text)
        self.text, self.tokens = scratch / f"{language}.txt", scratch / f"{language}.tokens"
        self.text.write_text(text, encoding="utf-8")
        self.tokens.write_text("\n".join(self.words) + "\n", encoding="utf-8")


def race(corpus: Corpus, jobs: dict[str, Command], args: argparse.Namespace) -> dict[str, float]:
    """Prints a row for each job, and one for the first on two threads. Returns their seconds."""
    for job in jobs.values():  # a first use compiles the model
        subprocess.run([args.lemmaton, *job], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
    commands = {name: [args.lemmaton, *job, "--threads", "1", corpus.text] for name, job in jobs.items()}
    first = next(iter(jobs))
    commands["snowball"] = ["stemwords", "-l", corpus.language, "-i", corpus.tokens]
    commands["two"] = [args.lemmaton, *jobs[first], "--threads", "2", corpus.text]
    best = best_seconds(commands, args.runs)
    for name in jobs:
        rate = len(corpus.words) / best[name] / 1e6
        print(f"{name:36}{best['snowball'] / best[name]:6.2f}x stemwords, {rate:.2f} million words a second")
    print(f"{first + ', two threads':36}{best[first] / best['two']:6.2f}x one thread")
    return best


def race_others(corpus: Corpus, stem_seconds: float, args: argparse.Namespace) -> None:
    import simplemma

    simplemma.lemmatize("ready", lang="en")
    start = time.perf_counter()
    for word in corpus.words:
        simplemma.lemmatize(word, lang="en")
    print(f"{'stem en':36}{(time.perf_counter() - start) / stem_seconds:6.2f}x simplemma")
    stop_words = [word for word in (ROOT / "lexicons/en/stopwords.txt").read_text().splitlines() if word.isalpha()]
    ours = best_seconds({"ours": [args.lemmaton, "stopwords", "en", "--threads", "1", corpus.text]}, args.runs)
    sed = seconds(["sed", "-E", rf"s/\b({'|'.join(stop_words)})\b ?//gI", corpus.text])
    print(f"{'stopwords en':36}{sed / ours['ours']:6.2f}x sed -E")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lemmaton", type=Path, default=ROOT / "target/release/lemmaton")
    parser.add_argument("--english", type=Path, default=Path("/usr/share/dictd/gcide.dict.dz"), metavar="TEXT")
    parser.add_argument("--hungarian", type=Path, metavar="TEXT", help="adds the row of hu_HU; it may be gzipped")
    parser.add_argument("--treebank", type=Path, metavar="CONLLU", help="adds a Hungarian model trained on this")
    parser.add_argument("--others", action="store_true", help="adds simplemma, and `stopwords` beside sed")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    if args.treebank and not args.hungarian:
        parser.error("--treebank needs --hungarian")

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        english = Corpus(args.english, "english", scratch)
        names = ["stem en", "tokenize en", "terms en", "analyze en --format conllu"]
        best = race(english, {name: [*name.split()] for name in names}, args)
        if args.others:
            race_others(english, best["stem en"], args)
        if args.hungarian:
            jobs: dict[str, Command] = {}
            if args.treebank:
                trained = scratch / "hu.lmt"
                subprocess.run([args.lemmaton, "train", args.treebank, "-o", trained], capture_output=True, check=True)
                jobs["stem, trained"] = ["stem", trained]
            jobs["stem hu_HU"] = ["stem", "hu_HU"]
            race(Corpus(args.hungarian, "hungarian", scratch), jobs, args)


if __name__ == "__main__":
    main()
