#!/usr/bin/env python3
"""Compares seeded random dictionaries with lttoolbox or Hunspell, and prints each difference.

Needs Debian's lttoolbox-dev or hunspell. The faults of theirs that docs/migrating.md lists are not drawn.
"""

from __future__ import annotations

import argparse
import itertools
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
TAGS = ["n", "v", "pl", "compound-only-L", "compound-R"]
PROCESSING = {"lr": ["-a", "-w -e", "-e -z", "-c -W", "-N 1"], "rl": ["-g", "-n -z", "-d", "-b", "-g -b"]}


@dataclass
class Trial:
    """One random dictionary, in a folder of its own."""

    generator: random.Random
    lemmaton: str
    folder: Path

    def run(self, command: list[str], text: str = "") -> str | None:
        """What it prints; `None` if it fails. The toolbox finds no original to hand over to."""
        is_ours = command[0] == self.lemmaton
        environment = {**os.environ, "LC_ALL": "C.UTF-8", "XDG_CACHE_HOME": str(self.folder / "cache")}
        environment |= {"PATH": ""} if is_ours else {}
        done = subprocess.run(command, cwd=self.folder, env=environment, input=text.encode(), capture_output=True)
        return None if done.returncode else done.stdout.decode()

    def toolbox(self, command: list[str], text: str = "") -> str | None:
        return self.run([self.lemmaton, "toolbox", "run", *command], text)

    def word(self, letters: str, shortest: int, longest: int) -> str:
        return "".join(self.generator.choices(letters, k=self.generator.randint(shortest, longest)))

    def some_of(self, choices: list[str], chance: float) -> list[str]:
        return [choice for choice in choices if self.generator.random() < chance]


# What was compared, the peer's answer, and ours.
Comparison = tuple[str, object, object]


def dix_entry(trial: Trial, paradigms: int, is_stem: bool) -> str:
    choice = trial.generator.choice
    attribute = choice([""] * 10 + ['r="LR"', 'r="RL"', 'v="x"', 'vl="x"', 'vr="x"', 'alt="x"', 'w="1.5"', 'i="yes"'])
    form = trial.word("abж", int(is_stem), 2) + choice([""] * 9 + ["<b/>a", "-a"])
    lemma = trial.word("abж", int(is_stem), 2) + choice([""] * 9 + ["<j/>a", "<g><b/>b</g>"])
    tags = "".join(f'<s n="{tag}"/>' for tag in trial.some_of(TAGS, 0.3))
    pair = f"<p><l>{form}</l><r>{lemma}{tags}</r></p>"
    start = choice([pair] * 4 + [f"<i>{form}</i>", f"<re>[0-2]+</re>{pair}" if is_stem else pair])
    ending = f'<par n="p{trial.generator.randrange(paradigms)}"/>' if paradigms and choice([True, False]) else ""
    return f"<e {attribute}>{start}{ending}</e>"


def dix(trial: Trial) -> str:
    def entries(paradigms: int, is_stem: bool, count: int) -> str:
        return "\n".join(dix_entry(trial, paradigms, is_stem) for _ in range(count))

    plain = '<e><p><l/><r><s n="n"/></r></p></e>'
    paradigms = "\n".join(f'<pardef n="p{index}">{plain}{entries(0, False, 3)}</pardef>' for index in range(3))
    tags = "".join(f'<sdef n="{tag}"/>' for tag in TAGS)
    kind = trial.generator.choice(["inconditional", "postblank", "preblank"])
    return f"""<dictionary><alphabet>abж</alphabet><sdefs>{tags}</sdefs><pardefs>{paradigms}</pardefs>
<section id="main" type="standard"><e><i>b</i></e>{entries(3, True, 8)}</section>
<section id="signs" type="{kind}"><e><i>.</i></e><e><p><l>a'</l><r>a<s n="v"/></r></p></e></section></dictionary>"""


def with_lttoolbox(trial: Trial) -> Iterator[Comparison]:
    (trial.folder / "a.dix").write_text(dix(trial), encoding="utf-8")
    flags = trial.generator.choice([[], [], ["-v", "x"], ["-v", "y"], ["-a", "x"], ["-l", "x", "-r", "x"]])
    expand = ["lt-expand", *flags, "a.dix"]
    listed = trial.run(expand) or ""
    # lt-expand loses some forms that go only one way.
    theirs, ours = set(listed.splitlines()), set((trial.toolbox(expand) or "").splitlines())
    yield (
        " ".join(expand),
        sorted(theirs - ours),
        sorted(line for line in ours - theirs if not re.search(":[<>]:", line)),
    )
    rows = [line.replace(":>:", ":").replace(":<:", ":").split(":") for line in listed.splitlines()]
    rows = [[side.replace("__REGEXP__[0-2]\\+", "10") for side in row] for row in rows]
    cases: list[Callable[[str], str]] = [str, str, str.upper, str.capitalize]
    forms = [trial.generator.choice(cases)(form) for form, _ in rows] + [trial.word("abж.'-", 1, 5) for _ in range(9)]
    forms += ["".join(trial.generator.choices(forms, k=2)) for _ in range(20)] + ["a[<b>]a", "b\u00adb", "\\/"]
    analyses = [analysis for _, analysis in rows] + [analysis[:1].upper() + analysis[1:] for _, analysis in rows]
    analyses += ["*a", "@a<n>", "ab<v><pl>", *(analysis + "<pl>" for analysis in analyses[:9])]
    streams = {"lr": " ".join(forms) + " \n", "rl": " ".join(f"^{analysis}$" for analysis in analyses) + "\n"}
    for direction, mode in [("lr", "-a"), ("rl", "-g")]:
        compile_to = ["lt-comp", *flags, direction, "a.dix"]
        reports = [trial.run([*compile_to, "theirs.bin"]), trial.toolbox([*compile_to, "ours.bin"])]
        yield f"success of {' '.join(compile_to)}", reports[0] is not None, reports[1] is not None
        if None in reports:
            continue
        expected = trial.run(["lt-proc", mode, "theirs.bin"], streams[direction])
        yield f"lt-proc {mode} on our binary", expected, trial.run(["lt-proc", mode, "ours.bin"], streams[direction])
        for options in PROCESSING[direction]:
            process = ["lt-proc", *options.split(), "theirs.bin"]
            yield " ".join(process), trial.run(process, streams[direction]), trial.toolbox(process, streams[direction])
        for binary in ["theirs.bin", "ours.bin"]:
            yield f"lt-print {binary}", trial.run(["lt-print", binary]), trial.toolbox(["lt-print", binary])


def affix_file(trial: Trial, asks_of_stems: bool) -> str:
    choice = trial.generator.choice
    lines = ["SET UTF-8", "COMPOUNDMIN 1", "COMPOUNDPERMITFLAG p", "NEEDAFFIX n", "ONLYINCOMPOUND o"]
    lines += choice([["COMPOUNDFLAG c"], ["COMPOUNDBEGIN c", "COMPOUNDMIDDLE d", "COMPOUNDEND e"]])
    lines += trial.some_of(["CHECKCOMPOUNDTRIPLE", "COMPOUNDWORDMAX 2", "FULLSTRIP"], 0.2)
    patterns = trial.some_of(["a b", "c .a"] + ["/x /y", "b /y", "a/x a", "0/x b"] * asks_of_stems, 0.25)
    lines += [f"CHECKCOMPOUNDPATTERN {row}" for row in [len(patterns), *patterns] if patterns]
    for kind, flag in [("SFX", "A"), ("SFX", "B"), ("PFX", "P")]:
        lines.append(f"{kind} {flag} {choice('YYN')} 2")
        for _ in range(2):
            strip = choice(["0", "0", "a"])
            flags = "".join(trial.some_of(["p", "p", "c"] + ["B"] * (flag == "A"), 0.3))
            condition = choice([".", "[ab]", "[^a]"]) if strip == "0" else strip
            lines.append(f"{kind} {flag} {strip} {trial.word('abc', 1, 2)}{'/' * bool(flags)}{flags} {condition}")
    return "\n".join(lines) + "\n"


def with_hunspell(trial: Trial) -> Iterator[Comparison]:
    # Hunspell gives up if the first stem that it finds may not stand there. Then we accept more, and never fewer.
    asks_of_stems = trial.generator.random() < 0.3
    stems = sorted({trial.word("abc", 2, 3) for _ in range(5)})
    flags = [
        "".join(trial.some_of([*"ABPcdexy"], 0.5) + trial.some_of(["n"] + ["o"] * asks_of_stems, 0.1)) for _ in stems
    ]
    entries = [f"{stem}/{own}".rstrip("/") for stem, own in zip(stems, flags, strict=True)]
    (trial.folder / "a.aff").write_text(affix_file(trial, asks_of_stems))
    (trial.folder / "a.dic").write_text("".join(f"{line}\n" for line in [len(entries), *entries]))
    words = ["".join(letters) for length in range(1, 8) for letters in itertools.product("abc", repeat=length)]
    text = "\n".join(words) + "\n"
    theirs = set((trial.run(["hunspell", "-d", "./a", "-G"], text) or "").split())
    printed = trial.run([trial.lemmaton, "lookup", "a.dic", "--format", "tsv", "--best", "1"], text) or ""
    ours = {line.split("\t")[0] for line in printed.splitlines() if not line.endswith("+?")}
    only_ours = set() if asks_of_stems else ours - theirs
    yield "words that only one accepts", sorted(theirs - ours, key=len)[:8], sorted(only_ours, key=len)[:8]


PEERS = {"lttoolbox": with_lttoolbox, "hunspell": with_hunspell}


def first_difference(theirs: object, ours: object) -> tuple[object, object]:
    if not (isinstance(theirs, str) and isinstance(ours, str)):
        return theirs, ours
    start = max(0, len(os.path.commonprefix([theirs, ours])) - 40)
    return theirs[start : start + 120], ours[start : start + 120]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=PEERS)
    parser.add_argument("--lemmaton", type=Path, default=ROOT / "target/release/lemmaton")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1, help="of the first dictionary; each has the next")
    parser.add_argument("--show", action="store_true", help="print the sources of a dictionary that differs")
    arguments = parser.parse_args()
    different = 0
    for seed in range(arguments.seed, arguments.seed + arguments.count):
        with tempfile.TemporaryDirectory() as scratch:
            trial = Trial(random.Random(seed), str(arguments.lemmaton.resolve()), Path(scratch))
            for what, theirs, ours in PEERS[arguments.peer](trial):
                if theirs != ours:
                    different += 1
                    print(
                        "seed {}, {}:\n  theirs: {!r}\n  ours:   {!r}".format(
                            seed, what, *first_difference(theirs, ours)
                        )
                    )
                    print(*(path.read_text() for path in trial.folder.glob("a.*") if arguments.show), sep="\n", end="")
                    break
    print(f"{arguments.count} dictionaries, {different} different")
    return 1 if different else 0


if __name__ == "__main__":
    sys.exit(main())
