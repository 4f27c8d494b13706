#!/usr/bin/env python3
"""Trains Lemmaton and UDPipe 1 on treebanks, and prints their accuracy and speed beside simplemma's as a table.

Each folder has a train and a dev part in CoNLL-U, and its name begins with the language's code, as `de_gsd` does.
Needs `ufal.udpipe` and simplemma from PyPI. UDPipe takes from minutes to hours to train; `--keep` saves its models.
"""

from __future__ import annotations

import argparse
import gzip
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import simplemma
from ufal import udpipe

ROOT = Path(__file__).parent.parent
RUNS = 5
Result = TypeVar("Result")


@dataclass
class Word:
    form: str
    lemma: str
    pos: str


@dataclass
class Run:
    """What one tool made of the dev part."""

    words: list[Word]
    seconds: float
    seconds_to_train: float = 0


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def part(folder: Path, name: str) -> Path:
    return next(folder.glob(f"*{name}.conllu*"))


def text_of(path: Path) -> str:
    content = path.read_bytes()
    return (gzip.decompress(content) if path.suffix == ".gz" else content).decode()


def sentences_of(conllu: str) -> list[list[Word]]:
    sentences = []
    for block in conllu.strip().split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n")]
        sentences.append([Word(*row[1:4]) for row in rows if row[0].isdigit()])
    return sentences


def run_lemmaton(program: str, folder: Path, dev: list[list[Word]], scratch: Path) -> Run:
    model, tokens, empty = scratch / "model.lmt", scratch / "tokens", scratch / "empty"
    _, to_train = timed(lambda: subprocess.run([program, "train", part(folder, "train"), "-o", model], check=True))
    tokens.write_text("".join("".join(word.form + "\n" for word in sentence) + "\n" for sentence in dev))
    empty.write_text("\n")
    command = [program, "analyze", str(model), "--tokens", "--threads", "1", "--format", "tsv"]

    def best_time(file: Path) -> float:
        return min(timed(lambda: subprocess.run([*command, file], stdout=subprocess.DEVNULL))[1] for _ in range(RUNS))

    rows = subprocess.check_output([*command, tokens], text=True).split("\n")
    words = [Word(*row.split("\t")[:3]) for row in rows if row]
    return Run(words, best_time(tokens) - best_time(empty), to_train)


def read_for_udpipe(conllu: str) -> udpipe.Sentences:
    reader = udpipe.InputFormat.newConlluInputFormat()
    reader.setText(conllu)
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    return sentences


def run_udpipe(folder: Path, dev: list[list[Word]], kept: Path) -> Run:
    """With the tagger's default options, and no tokenizer or parser."""
    file, record = kept / f"{folder.name}.udpipe", kept / f"{folder.name}.seconds"
    if not record.exists():
        train = read_for_udpipe(text_of(part(folder, "train")))
        options = ("none", udpipe.Trainer.DEFAULT, "none")
        content, to_train = timed(
            lambda: udpipe.Trainer.train("morphodita_parsito", train, udpipe.Sentences(), *options)
        )
        file.write_bytes(content)
        record.write_text(str(to_train))
    model = udpipe.Model.load(str(file))
    sentences = [udpipe.Sentence() for _ in dev]
    for sentence, words in zip(sentences, dev, strict=True):
        for word in words:
            sentence.addWord(word.form)
    _, seconds = timed(lambda: [model.tag(sentence, model.DEFAULT) for sentence in sentences])
    words = [Word(word.form, word.lemma, word.upostag) for sentence in sentences for word in list(sentence.words)[1:]]
    return Run(words, seconds, float(record.read_text()))


def run_simplemma(language: str, right: list[Word]) -> Run:
    simplemma.lemmatize("ready", lang=language)
    lemmas, seconds = timed(lambda: [simplemma.lemmatize(word.form, lang=language) for word in right])
    return Run([Word(word.form, lemma, "") for word, lemma in zip(right, lemmas, strict=True)], seconds)


def share(run: Run, right: list[Word], field: str) -> str:
    same = sum(getattr(a, field) == getattr(b, field) for a, b in zip(run.words, right, strict=True))
    return f"{100 * same / len(right):.1f}"


def row(program: str, folder: Path, scratch: Path, kept: Path) -> list[str]:
    dev = sentences_of(text_of(part(folder, "dev")))
    right = [word for sentence in dev for word in sentence]
    theirs = run_udpipe(folder, dev, kept)
    ours = run_lemmaton(program, folder, dev, scratch)
    simple = run_simplemma(folder.name.split("_")[0], right)
    lemmas = [share(run, right, "lemma") for run in (ours, theirs, simple)]
    classes = [share(run, right, "pos") for run in (ours, theirs)]
    speeds = [f"{theirs.seconds / ours.seconds:.0f}", f"{simple.seconds / ours.seconds:.1f}"]
    training = f"{theirs.seconds_to_train / ours.seconds_to_train:.0f}"
    return [f"`{folder.name}`", " / ".join(lemmas), " / ".join(classes), " / ".join(speeds), training]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--lemmaton", default=str(ROOT / "target/release/lemmaton"))
    parser.add_argument("--keep", type=Path, help="a folder for UDPipe's models and the times that they took")
    arguments = parser.parse_args()
    print("| treebank | lemma: ours / UDPipe / simplemma | UPOS: ours / UDPipe", end=" ")
    print("| times as fast as UDPipe / simplemma | training, times as fast as UDPipe |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for folder in arguments.folders:
            cells = row(arguments.lemmaton, folder, Path(scratch), arguments.keep or Path(scratch))
            print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
