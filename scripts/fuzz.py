#!/usr/bin/env python3
"""Runs the fuzz targets in .fuzz/, seeded with the grammars of the tests. Needs `cargo install cargo-fuzz`.

Findings are left in .fuzz/artifacts. No sanitizer is used, since the crate is safe Rust but for one call to mmap.
"""

from __future__ import annotations

import argparse
import gzip
import hashlib
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parent.parent
FUZZ = ROOT / ".fuzz"
SEED_SUFFIXES = {
    "dix": [".dix"],
    "hunspell": [".aff", ".dic"],
    "gram": [".gram"],
    "lexc": [".lexc"],
    "lexd": [".lexd"],
    "twolc": [".twolc", ".twol"],
    "regex": [".regex"],
    "script": [".foma", ".xfst"],
    "lists": [".att", ".prolog", ".tsv", ".txt"],
    "foreign": [".bin", ".hfstol", ".openfst", ".foma"],
    "model": [".lmt"],
    "text": [".txt"],
}
EXTRA_SEEDS = {
    "a.att": b"0\t1\ta\t@0@\t1.5\n1\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1\n--\n0\n",
    "a.prolog": b'network(n).\nsymbol(n, "c").\narc(n, 0, 1, "a":"b").\narc(n, 1, 1, "?").\nfinal(n, 1).\n',
    "a.bin": b"LMTNETS\x01\x01\x01n\x01\x01a\x02\x02\x04\x00\x00\x01\x03\x00\x02\x02\x00\x00",
    "a.tsv": b"go\twent\tV;PST\n",
    "a.txt": b'title\nb;a\r\n1;"the ""cat"";\n"\n',
    "b.txt": b'{"a": "Dr. Lee can\\u0027t, \\ud83d\\udc2d", "b": [1]}\n',
    "c.txt": "It’s [a\\]] cat: http://a.b/c, a@b.org 1,5 10:30 na\u00adive 猫.\n\nAs well".encode(),
}


def samples() -> Iterator[tuple[str, bytes]]:
    yield from EXTRA_SEEDS.items()
    for path in [*(ROOT / "tests").rglob("*.*"), *(ROOT / "grammars").rglob("*.*")]:
        content = path.read_bytes()
        if path.suffix == ".examples":
            for name, body in re.findall(rb"^(?:===|---) ([\w.]+).*\n((?:(?!===|---|> ).*\n)*)", content, re.MULTILINE):
                yield name.decode(), body
        elif path.name != "expected.tsv":
            yield path.name, gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content


def fuzz(target: str, seconds: int) -> None:
    corpus = FUZZ / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    for name, content in samples():
        if Path(name).suffix in SEED_SUFFIXES[target]:
            (corpus / hashlib.sha1(content).hexdigest()).write_bytes(content)
    build = ["--fuzz-dir", str(FUZZ), "--sanitizer", "none", "--codegen-units", "16"]
    limits = [f"-max_total_time={seconds}", "-timeout=10"]
    go_on = ["-fork=1", "-ignore_crashes=1", "-ignore_timeouts=1", "-ignore_ooms=1"]
    subprocess.run(["cargo", "fuzz", "run", *build, target, "--", *limits, *go_on], cwd=ROOT, check=False)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(SEED_SUFFIXES))
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    arguments = parser.parse_args()
    for target in arguments.targets:
        fuzz(target, arguments.seconds)
    findings = sorted((FUZZ / "artifacts").glob("*/*"))
    print(*findings, f"{len(findings)} findings", sep="\n")
    return 1 if findings else 0


if __name__ == "__main__":
    raise SystemExit(main())
