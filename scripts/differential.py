#!/usr/bin/env python3
"""Compares lemmaton with foma, HFST and lexd on seeded random grammars, and prints each difference.

Needs Debian's foma, hfst and lexd. docs/migrating.md lists the faults of the peers that this finds.
"""

from __future__ import annotations

import argparse
import itertools
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

WORDS = ["".join(letters) for length in (1, 2, 3) for letters in itertools.product("abcx", repeat=length)]
Pairs = set[tuple[str, str]]


@dataclass
class Grammar:
    kind: str
    dialect: str
    file: str
    text: str


def language(rng: random.Random, depth: int, wild: bool = True) -> str:
    if depth == 0:
        return rng.choice(["a", "b", "c", "{ab}", "{ba}", "[a|c]", *(["?", "\\a"] if wild else [])])
    forms = ["X Y", "X Y", "X | Y", "X | Y", "X+", "X (Y)", "X^2", "X.r", "X - Y", "X & Y"]
    forms += ["~X", "$[X]", "X / c", "X*", "$.X", "$?X"] if wild else []
    left, right = language(rng, depth - 1, wild), language(rng, depth - 1, wild)
    return "[" + rng.choice(forms).replace("X", left).replace("Y", right) + "]"


def relation(rng: random.Random, depth: int) -> str:
    if depth == 0:
        return rng.choice([language(rng, 1), f"[{language(rng, 1)} .x. {rng.choice(['0', 'a', '{bc}'])}]"])
    operator = rng.choice([" ", " | ", " .o. ", " .P. "])
    return f"[{relation(rng, depth - 1)}{operator}{relation(rng, depth - 1)}]"


def replace_rule(rng: random.Random) -> str:
    def context() -> str:
        left, right = (rng.choice(["", ".#.", language(rng, 0), language(rng, 1, False)]) for _ in range(2))
        return f"{left} _ {right}" if left or right else "a _"

    def mapping() -> str:
        return f"{language(rng, rng.randrange(2), False)} {arrow} {rng.choice(['0', 'a', 'c', '{ba}', 'c ... c'])}"

    arrow = rng.choice(["->", "->", "->", "(->)", "@->", "@>"])
    head = rng.choice([mapping(), mapping(), f"{mapping()} , {mapping()}", "[..] -> c"])
    sides = rng.choice(["||", "||", "//", "\\\\", "\\/"] if "@" not in head else ["||", "//"])
    return rng.choice([head, f"{head} {sides} {context()}", f"{head} {sides} {context()} , {context()}"])


def two_level(rng: random.Random) -> str:
    def side() -> str:
        items = ["a", "b", "c", "a:", ":b", "a:0", "S:", "S", "?", ".#.", "\\c", "[a | c]+", "(b:)"]
        return " ".join(rng.choices(items, k=rng.randrange(3)))

    def rule(number: int) -> str:
        contexts = "".join(f"{side()} _ {side()} ;\n" for _ in range(rng.randint(1, 2)))
        exception = rng.choice(["", "", f"except {side()} _ {side()} ;\n"])
        centre, operator = rng.choice(["a:b", "a:0", "b:c"]), rng.choice(["=>", "<=", "<=>", "/<="])
        return f'"{number}" {centre} {operator} {contexts}{exception}'

    return "Alphabet a b c a:b a:0 b:c ;\nSets\nS = b c ;\nRules\n" + "".join(map(rule, range(rng.randint(1, 3))))


def lexd_patterns(rng: random.Random) -> str:
    def token() -> str:
        name = rng.choice(["A(1)", "A(2)", "B", "B", "C"]) + rng.choice(["", "", "", "[t]", "[-t]"])
        plain = rng.choice([name, name, name, f":{name}", f"{name}:", "[c:x]", "P", "P[t]", "(B C)", "B|C"])
        return plain + rng.choice(["", "", "?"])

    line = rng.choice([" ", " ", " ", " > ", " < "]).join(token() for _ in range(rng.randint(1, 3)))
    lexicons = "LEXICON A(2)\na:b[t] c:\nb c:a[t]\nLEXICON B\na[t]\nb:cc\nLEXICON C\nc:[t]\nx\n"
    return f"PATTERNS\n{line}\nPATTERN P\nB C?\n{lexicons}"


def grammars(seed: int, count: int) -> list[Grammar]:
    rng = random.Random(seed)
    makers: list[tuple[str, str, Callable[[], str]]] = [
        *[("regex", dialect, lambda: relation(rng, rng.randrange(3))) for dialect in ("foma", "hfst")],
        *[("replace", dialect, lambda: replace_rule(rng)) for dialect in ("foma", "hfst")],
        ("twolc", "hfst", lambda: two_level(rng)),
        ("lexd", "hfst", lambda: lexd_patterns(rng)),
    ]
    chosen = itertools.islice(itertools.cycle(makers), count)
    return [Grammar(kind, dialect, f"g.{kind.replace('replace', 'regex')}", make()) for kind, dialect, make in chosen]


def peer_command(grammar: Grammar) -> str:
    """Prints each word beside each of its outputs."""
    if grammar.dialect == "foma":
        # flookup crashes on an empty network, so one word that is never asked for is added.
        build = 'foma -q -e "regex $(cat g.regex)" -e "regex z^9;" -e "union net" -e "save stack g.bin" -s'
        return f"{build} >/dev/null && flookup -i g.bin < words"
    build = {
        "twolc": "hfst-twolc -q g.twolc -o r.hfst && hfst-compose-intersect -q -1 words.hfst -2 r.hfst",
        "lexd": "lexd g.lexd | hfst-txt2fst | hfst-compose -q -1 words.hfst",
    }.get(grammar.kind, "hfst-regexp2fst -q -S g.regex | hfst-compose -q -1 words.hfst")
    return f"{build} | hfst-fst2strings -c 3 | sed -E 's/^([^:]*)$/\\1:\\1/; s/:/\\t/'"


def run(command: str, folder: Path) -> Pairs | None:
    try:
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=folder, capture_output=True, timeout=20)
    except subprocess.TimeoutExpired:
        return None
    rows = (line.split("\t") for line in done.stdout.decode().splitlines() if "\t" in line)
    return None if done.returncode else {(row[0], row[1]) for row in rows if row[1] != "+?"}


def compare(grammar: Grammar, lemmaton: Path, word_list: bytes) -> str:
    """Says how the two differ, or nothing."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / grammar.file).write_text(grammar.text + (" ;\n" if grammar.file.endswith("regex") else ""))
        (folder / "words").write_text("\n".join(WORDS) + "\n")
        (folder / "words.hfst").write_bytes(word_list)
        options = f"--no-build-cache --dialect {grammar.dialect} --generate --format tsv"
        ours, theirs = (
            run(f"'{lemmaton}' lookup {options} {grammar.file} < words", folder),
            run(peer_command(grammar), folder),
        )
    if ours is None or theirs is None:
        return "lemmaton fails" if ours is None else "the peer fails"
    if ours == theirs:
        return ""
    word = min((pair[0] for pair in ours ^ theirs), key=lambda word: (len(word), word))
    outputs = [sorted(output for source, output in pairs if source == word) for pairs in (ours, theirs)]
    return f"{word}: lemmaton {outputs[0]}, the peer {outputs[1]}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--lemmaton", type=Path, default=Path("target/release/lemmaton"))
    arguments = parser.parse_args()
    word_list = subprocess.run(["hfst-strings2fst", "-j"], input="\n".join(WORDS).encode(), capture_output=True).stdout
    cases = grammars(arguments.seed, arguments.count)
    differing: Counter[str] = Counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda grammar: compare(grammar, arguments.lemmaton.resolve(), word_list), cases)
        for grammar, difference in zip(cases, results):
            differing[f"{grammar.kind} ({grammar.dialect})"] += bool(difference)
            if difference:
                print(f"{grammar.kind} {grammar.dialect}\t{grammar.text!r}\t{difference}", flush=True)
    print(f"{differing.total()} of {len(cases)} differ:", ", ".join(f"{kind} {n}" for kind, n in differing.items()))
    return 1 if differing.total() else 0


if __name__ == "__main__":
    sys.exit(main())
