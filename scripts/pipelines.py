#!/usr/bin/env python3
"""Runs seeded random pipelines through the toolbox and through HFST, and prints each difference.

Each pipeline runs three times: all HFST's, all ours, and mixed at random, so that each side reads the other's files.
Operands have weights, flag diacritics, loops and unknown symbols. HFST's own `hfst-fst2strings` says what came out, and
the last command of a pipeline may be one that prints, whose lines and status are compared. Needs Debian's hfst.
"""

from __future__ import annotations

import argparse
import random
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).parent.parent
LONGEST = 4
# Loops make a list endless, so only short strings are compared.
SHORT = "hfst-eliminate-flags | hfst-compose -1 short.hfst | hfst-compose -2 short.hfst | hfst-remove-epsilons"
UNARY = [
    "hfst-invert",
    "hfst-reverse",
    "hfst-minimize -E",
    "hfst-determinize -E",
    "hfst-remove-epsilons",
    "hfst-project -p input",
    "hfst-project -p output",
    "hfst-repeat -f 1 -t 2",
    "hfst-reweight -e -a 2",
    "hfst-reweight -b 2",
    "hfst-reweight -S a -A -a 1",
    "hfst-push-weights -p initial",
    "hfst-push-weights -p final",
    "hfst-substitute -f b -t c",
    "hfst-substitute -f a:b -t c:a",
    "hfst-substitute -f c:c -T other.hfst",
    "hfst-prune-alphabet",
    "hfst-eliminate-flags",
    "hfst-fst2txt | hfst-txt2fst",
    "hfst-fst2fst -F | hfst-fst2fst -t",
    "hfst-remove-epsilons | hfst-fst2fst -w | hfst-fst2fst -t",
    "hfst-name -n x | hfst-head -n 1",
    "hfst-project -p out",
    "hfst-repeat -t 1",
    "hfst-realign | hfst-project -p input",
    "hfst-substitute -f a -t @0@",
    "hfst-eliminate-flags -F F",
    "hfst-prune-alphabet -f",
    "hfst-tail -n 1",
]
BINARY = [
    "hfst-disjunct -2 other.hfst",
    "hfst-concatenate -2 other.hfst",
    "hfst-concatenate -1 other.hfst",
    "hfst-compose -F -2 rule.hfst",
    "hfst-compose -2 rule.hfst",
    "hfst-compose-intersect -2 rules.hfst",
    "hfst-project -p input | hfst-conjunct -2 set.hfst",
    "hfst-project -p output | hfst-subtract -2 set.hfst",
    "hfst-concatenate -F -2 other.hfst",
    "hfst-compose -F -2 other.hfst",
    "hfst-compose -F -1 other.hfst",
    "hfst-compose -x ON -2 rule.hfst",
    "hfst-compose -H -2 rule.hfst",
    "hfst-disjunct -H -2 other.hfst",
    "hfst-project -p input | hfst-conjunct -F -2 set.hfst",
]
# Their lines are compared as a set, since the toolbox lists a path once, and in its own order.
PRINTING = [
    f"{SHORT} | hfst-fst2strings -w",
    f"{SHORT} | hfst-fst2strings -p a -U c",
    "hfst-project -p input | hfst-compare -q set.hfst",
]


def expression(generator: random.Random, depth: int) -> str:
    if depth == 0:
        flags = ['"@P.F.A@"', '"@R.F.A@"', '"@D.F@"', '"@U.G.B@"']
        return generator.choice(3 * ["a", "b", "c", "a:b", "b:0", "0:c", "c::1", "a::2"] + flags + ["[a b]*", "?"])
    left, right = expression(generator, depth - 1), expression(generator, generator.randrange(depth))
    return generator.choice([f"[{left} | {right}]", f"[{left} {right}]", f"[({left}) {right}]"])


def pipeline(generator: random.Random) -> list[str]:
    """Commands with the `|` and `&&` between them."""
    first, second, third = generator.sample("abc", 3)
    arrow = generator.choice(["<=>", "=>", "<=", "/<="])
    rules = f'Alphabet a b c {first}:{second} ;\nRules\n"one"\n{first}:{second} {arrow} _ [{third}: | .#.] ;'
    sources = [
        (expression(generator, 1), "hfst-regexp2fst -o other.hfst"),
        (f"{first} -> {second} || _ {third}", "hfst-regexp2fst -o rule.hfst"),
        (f"?* {first} ?*", "hfst-regexp2fst -o set.hfst"),
        ("?^<5", "hfst-regexp2fst -o short.hfst"),
        (rules, "hfst-twolc -q -o rules.hfst"),
        (expression(generator, 3), "hfst-regexp2fst"),
    ]
    words = []
    for text, command in sources:
        words += ["&&", f"printf '%s\\n' {shlex.quote(text)}", "|", command]
    for step in generator.choices(UNARY + 2 * BINARY, k=generator.randint(1, LONGEST)):
        for command in step.split(" | "):
            words += ["|", command]
    if generator.random() < 0.3:
        words += [word for command in generator.choice(PRINTING).split(" | ") for word in ["|", command]]
    return words[1:]


def answers(words: list[str], is_ours: Callable[[], bool], toolbox: Path, folder: Path) -> dict[str, float] | None:
    """The least weight of each short pair of strings, or the lines printed with the status; `None` after a failure."""
    line = " ".join(f"{toolbox}/{word}" if word.startswith("hfst-") and is_ours() else word for word in words)
    prints = any(command.endswith(words[-1]) for command in PRINTING)
    listing = "" if prints else f"| {SHORT} | hfst-fst2strings -w"
    command = ["timeout", "20", "bash", "-c", f"set -o pipefail; {line} {listing}"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    found: dict[str, float] = {"status": done.returncode} if prints else {}
    for row in done.stdout.splitlines():
        strings, _, weight = row.partition("\t")
        pair = strings if ":" in strings else f"{strings}:{strings}"
        found[pair] = min(found.get(pair, float("inf")), round(float(weight or 0), 2))
    has_failed = done.returncode != 0 and not (done.returncode == 1 and "compare" in words[-1] and not done.stderr)
    return None if has_failed else found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lemmaton", default=str(ROOT / "target/release/lemmaton"))
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    generator = random.Random(arguments.seed)
    compared = different = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder, toolbox = Path(scratch), Path(scratch, "toolbox")
        subprocess.run([arguments.lemmaton, "toolbox", toolbox], check=True, stdout=subprocess.DEVNULL)
        for _ in range(arguments.count):
            words = pipeline(generator)
            theirs = answers(words, lambda: False, toolbox, folder)
            if theirs is None:
                continue
            compared += 1
            for name, is_ours in [("ours", lambda: True), ("mixed", lambda: generator.random() < 0.5)]:
                ours = answers(words, is_ours, toolbox, folder)
                if ours != theirs:
                    different += 1
                    print(" ".join(words), f"  HFST: {theirs}", f"  {name}: {ours}", sep="\n")
                    break
    print(f"{compared} pipelines, {different} different")
    return 1 if different or not compared else 0


if __name__ == "__main__":
    sys.exit(main())
