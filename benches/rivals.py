#!/usr/bin/env python3
"""Times Lemmaton beside the Rust port of foma and beside lttoolbox, on a generated finite lexicon.

Needs `cargo install foma --root FOLDER`, and Debian's lttoolbox-dev and time.
"""

from __future__ import annotations

import argparse
import random
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
ENDINGS = ["", "a", "en", "is", "um", "ssa", "lle", "iden", "ista", "ineen"]


def forms(stems: int) -> list[tuple[str, int]]:
    rng = random.Random(1)
    syllables = [consonant + vowel for consonant in "ptkmnslrvhjd" for vowel in "aeiou"]
    chosen = ["".join(rng.choices(syllables, k=3 + number % 3)) for number in range(stems)]
    return [(stem, case) for stem in chosen for case in range(len(ENDINGS))]


def write_sources(folder: Path, stems: int) -> None:
    entries, cases = forms(stems), range(len(ENDINGS))
    lexc = [f"Multichar_Symbols {' '.join(f'%<c{chr(97 + case)}%>' for case in cases)}", "LEXICON Root"]
    lexc += [f"{stem}%<c{chr(97 + case)}%>:{stem}{ENDINGS[case]} # ;" for stem, case in entries]
    (folder / "a.lexc").write_text("\n".join(lexc) + "\n")
    tags = "".join(f'<sdef n="c{chr(97 + case)}"/>' for case in cases)
    dix = [f'<dictionary><alphabet/><sdefs>{tags}</sdefs><section id="main" type="standard">']
    dix += [
        f'<e><p><l>{stem}{ENDINGS[case]}</l><r>{stem}<s n="c{chr(97 + case)}"/></r></p></e>' for stem, case in entries
    ]
    (folder / "a.dix").write_text("\n".join([*dix, "</section></dictionary>"]))
    words = [stem + ENDINGS[case] for stem, case in entries]
    random.Random(2).shuffle(words)
    (folder / "words").write_text("\n".join(words) + "\n")


def measure(command: str, folder: Path, runs: int = 1) -> tuple[float, float]:
    """The least seconds, and the peak MB."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        timed = ["/usr/bin/time", "-f", "%M", "-o", "peak", "sh", "-c", command]
        subprocess.run(timed, cwd=folder, stdout=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - start)
    return min(times), int((folder / "peak").read_text()) / 1024


def gain_of_two_threads(look_up: str, folder: Path) -> float:
    """The runs are long and take turns, since a scheduler may be slow to wake a second core."""
    (folder / "more").write_text((folder / "words").read_text() * 10)
    rounds = [[measure(f"{look_up} --threads {threads} < more", folder)[0] for threads in (1, 2)] for _ in range(7)]
    return min(one for one, _ in rounds) / min(two for _, two in rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("foma", type=Path, help="the folder with the port's foma and flookup")
    parser.add_argument("--lemmaton", type=Path, default=ROOT / "target/release/lemmaton")
    arguments = parser.parse_args()
    foma, lemmaton = arguments.foma.resolve(), arguments.lemmaton.resolve()
    own_compile = f"'{lemmaton}' compile --no-build-cache a.lexc -o a.lmt"
    own_lookup = f"'{lemmaton}' lookup --no-cache a.lmt"
    rivals = {
        "the foma crate": (
            f"'{foma}/foma' -q -e 'read lexc a.lexc' -e 'save stack a.bin' -s 2> log",
            f"'{foma}/flookup' a.bin",
        ),
        "lttoolbox": ("lt-comp lr a.dix a.lt", "lt-proc a.lt"),
    }
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_sources(folder, 50_000)
        compiling, peak = measure(own_compile, folder, 3)
        looking_up = measure(f"{own_lookup} --threads 1 < words", folder, 5)[0]
        print(f"two threads: {gain_of_two_threads(own_lookup, folder):.2f}x one")
        for rival, (build, look_up) in rivals.items():
            built = measure(build, folder)[0]
            spent = measure(f"{look_up} < words", folder, 3)[0] - measure(f"{look_up} < /dev/null", folder, 3)[0]
            print(f"{rival}: compile {built / compiling:.1f}x, lookup {spent / looking_up:.1f}x")
        write_sources(folder, 500_000)
        longer, higher = measure(own_compile, folder, 2)
        print(f"ten times the forms: {longer / compiling:.1f}x the time, {higher / peak:.1f}x the memory")


if __name__ == "__main__":
    main()
