#!/usr/bin/env python3
"""Times lemmaton beside the fastest peer on real cases, in one run, and prints the ratios."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from shlex import join, quote
from statistics import geometric_mean

import peers
from cases import Case, differences, find_cases, parse_answers

WORDS_A_RUN = 200_000
SECONDS_A_RUN = 3  # a slow peer gets fewer words
PROBE_SECONDS = 20


def measure(command: str, cwd: Path, stdin: Path = Path(os.devnull)) -> tuple[float, float]:
    """Wall seconds, and the peak resident MB of the largest process. Caches start empty."""
    with tempfile.TemporaryDirectory() as scratch, stdin.open("rb") as source:
        peak = Path(scratch, "peak")
        start = time.perf_counter()
        subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", peak, "bash", "-c", command],
            cwd=cwd,
            stdin=source,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            check=True,
            env={**os.environ, "XDG_CACHE_HOME": scratch},
        )
        return time.perf_counter() - start, int(peak.read_text()) / 1024


def best_seconds(commands: dict[str, str], cwd: Path, stdin: Path, runs: int) -> dict[str, float]:
    """The commands take turns, so that noise falls on all alike."""
    rounds = [{name: measure(command, cwd, stdin)[0] for name, command in commands.items()} for _ in range(runs)]
    return {name: min(times[name] for times in rounds) for name in commands}


def repeated(source: Path, target: Path, words: int) -> tuple[Path, int]:
    text = source.read_bytes()
    copies = max(1, words // text.count(b"\n"))
    target.write_bytes(text * copies)
    return target, copies * text.count(b"\n")


def answers_right(case: Case, command: str, cwd: Path) -> bool:
    expected = case.expected()
    words = "".join(word + "\n" for word in expected).encode()
    output = subprocess.run(["bash", "-c", command], cwd=cwd, input=words, capture_output=True).stdout
    unweighted = {word: dict.fromkeys(outputs) for word, outputs in expected.items()}
    return not differences(unweighted, parse_answers(output.decode(errors="replace")))


def contenders(case: Case, commands: dict[str, str], cwd: Path) -> tuple[dict[str, str], float]:
    """The peers that answer right and are not far behind, and a rough words a second of the fastest."""
    seconds = {}
    for name, command in commands.items():
        begun = time.perf_counter()
        if answers_right(case, f"timeout {PROBE_SECONDS} {command}", cwd):
            seconds[name] = max(time.perf_counter() - begun - measure(command, cwd)[0], 0.01)
    if not seconds:
        raise SystemExit(f"{case.name}: no peer gives the expected answers")
    best = min(seconds.values())
    return {name: commands[name] for name in seconds if seconds[name] <= max(3 * best, 0.5)}, len(
        case.expected()
    ) / best


def peer_lookups(case: Case, binary: Path) -> dict[str, str]:
    """Both peers' lookup tools, on the binary as built and as converted to the other's format."""
    own, other = quote(str(binary)), quote(f"{binary}.other")
    if case.spec["dialect"] == "foma":
        foma, hfst = own, other
        convert = f"gzip -dc {own} | hfst-invert | hfst-fst2fst -t | hfst-fst2fst -O -o {other}"
    else:
        foma, hfst = other, own
        convert = f"hfst-fst2fst -t {own} | hfst-invert | hfst-fst2fst -F -b | gzip > {other}"
    if not Path(f"{binary}.other").exists():
        subprocess.run(["bash", "-c", convert], capture_output=True)
    return {
        "flookup": f"flookup {foma}",
        "flookup -I 0": f"flookup -I 0 {foma}",
        "hfst-optimized-lookup": f"hfst-optimized-lookup {hfst}",
    }


def race(case: Case, args: argparse.Namespace, scratch: Path) -> dict[str, float]:
    lemmaton, dialect = quote(str(args.lemmaton.resolve())), case.spec["dialect"]
    work = case.copy_to(scratch / "ours")
    theirs = (args.keep.resolve() if args.keep else scratch) / f"{case.folder.name}.bin"
    ratios: dict[str, float] = {}

    seconds, peak = measure(f"{lemmaton} compile --dialect {dialect} {join(case.spec['entry'])} -o out.lmt", work)
    if not answers_right(case, f"{lemmaton} lookup --format tsv out.lmt", work):
        raise SystemExit(f"{case.name}: the answers are not those of expected.tsv, so there is no race")
    if args.only != "lookup" or not theirs.exists():
        peer_seconds, peer_peak = measure(
            peers.compile_command(case, dialect, str(theirs)), case.copy_to(scratch / "peer")
        )
        ratios |= {"compile": peer_seconds / seconds, "memory": peer_peak / peak}
        print(f"  compile  {seconds:8.2f} s {peak:6.0f} MB   {dialect} {peer_seconds:.2f} s {peer_peak:.0f} MB")
        own_size, peer_size = (work / "out.lmt").stat().st_size, theirs.stat().st_size
        print(f"  size     {own_size / 1e6:8.2f} MB   {dialect} {peer_size / 1e6:.2f} MB")
    if args.only == "compile":
        return ratios

    rivals, rough_rate = contenders(case, peer_lookups(case, theirs), work)
    engine = {"lemmaton": f"{lemmaton} lookup --threads 1 --no-cache out.lmt", **rivals}
    start = best_seconds(engine, work, Path(os.devnull), args.runs)
    ratios["start"] = min(start[name] for name in rivals) / start["lemmaton"]
    print("  start   ", *(f"{name} {1000 * value:.0f} ms  " for name, value in start.items()))
    for row, source, commands in [
        ("lookup", "words.txt", engine),
        ("text", "text.txt", {**engine, "lemmaton": f"{lemmaton} lookup out.lmt"}),
    ]:
        if (case.folder / source).exists():
            # Running text is read once, since a second copy would be answered from the memo. That can take less time
            # than a peer's start varies by, so its start stays in.
            is_text = row == "text"
            wanted = 0 if is_text else min(WORDS_A_RUN, int(SECONDS_A_RUN * rough_rate))
            words, count = repeated(case.folder / source, scratch / source, wanted)
            total = best_seconds(commands, work, words, args.runs)
            rate = {name: count / max(total[name] - (0 if is_text else start[name]), 1e-3) for name in commands}
            ratios[row] = rate["lemmaton"] / max(rate[name] for name in rivals)
            print(f"  {row:8}", *(f"{name} {value / 1000:,.0f}k words/s  " for name, value in rate.items()))
    return ratios


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=(
            "Ratios, higher is better: compile (wall time), memory (peak while compiling), start (no input), "
            "lookup (distinct words, one thread, no cache, start taken off), "
            "text (running text, read once, default flags, start included)."
        ),
    )
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--lemmaton", type=Path, default=Path("target/release/lemmaton"))
    parser.add_argument("--only", choices=["compile", "lookup"])
    parser.add_argument("--keep", type=Path, help="a folder for the peers' binaries; `--only lookup` reuses them")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument(
        "--need", action="append", default=[], metavar="RATIO=N", help="least geometric mean, e.g. lookup=5"
    )
    args = parser.parse_args()
    if not args.lemmaton.exists():
        parser.error(f"{args.lemmaton} is not built")
    if args.keep:
        args.keep.mkdir(parents=True, exist_ok=True)

    results: dict[str, list[float]] = defaultdict(list)
    for case in find_cases(args.folders):
        print(case.name, flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            ratios = race(case, args, Path(scratch))
        print("  ratios  ", *(f"{name} {value:.2f}x  " for name, value in ratios.items()), flush=True)
        for name, value in ratios.items():
            results[name].append(value)
    means = {name: geometric_mean(values) for name, values in results.items()}
    print(
        "geometric mean (worst):", ", ".join(f"{name} {means[name]:.2f}x ({min(results[name]):.2f}x)" for name in means)
    )
    needs = (need.split("=") for need in args.need)
    return 0 if means and all(means.get(name, 0) >= float(least) for name, least in needs) else 1


if __name__ == "__main__":
    sys.exit(main())
