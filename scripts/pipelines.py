#!/usr/bin/env python3
"""Runs seeded random pipelines through the toolbox and through HFST, and prints each difference.

Each pipeline runs three times: all HFST's, all ours, and mixed at random, so that each side reads the other's files.
HFST's own `hfst-fst2strings` says what came out. Needs Debian's hfst.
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
]


def expression(generator: random.Random, depth: int) -> str:
    if depth == 0:
        return generator.choice(["a", "b", "c", "a:b", "b:0", "0:c", "c::1", "a::2"])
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
        (rules, "hfst-twolc -q -o rules.hfst"),
        (expression(generator, 3), "hfst-regexp2fst"),
    ]
    words = []
    for text, command in sources:
        words += ["&&", f"printf '%s\\n' {shlex.quote(text)}", "|", command]
    for step in generator.choices(UNARY + 2 * BINARY, k=generator.randint(1, LONGEST)):
        for command in step.split(" | "):
            words += ["|", command]
    return words[1:]


def answers(words: list[str], is_ours: Callable[[], bool], toolbox: Path, folder: Path) -> dict[str, float] | None:
    """The least weight of each pair of strings; `None` if a command fails."""
    line = " ".join(f"{toolbox}/{word}" if word.startswith("hfst-") and is_ours() else word for word in words)
    script = f"set -o pipefail; {line} | hfst-fst2strings -w"
    done = subprocess.run(["bash", "-c", script], cwd=folder, capture_output=True, text=True)
    found: dict[str, float] = {}
    for row in done.stdout.splitlines():
        strings, weight = row.split("\t")
        pair = strings if ":" in strings else f"{strings}:{strings}"
        found[pair] = min(found.get(pair, float("inf")), round(float(weight), 2))
    return None if done.returncode else found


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
