#!/usr/bin/env python3
"""Draws docs/speed.svg from the table of ratios in docs/performance.md."""

from __future__ import annotations

import math
from html import escape
from pathlib import Path

DOCS = Path(__file__).parent.parent / "docs"
SERIES = {"lookup": "#1b6ca8", "compile": "#e08a1e"}
TICKS = [1, 2, 5, 10, 20, 50, 100, 200]
LEFT, TOP, WIDTH, ROW = 110, 46, 520, 28


def ratios() -> list[dict[str, str]]:
    table = "| language" + (DOCS / "performance.md").read_text().split("| language")[1].split("\n\n")[0]
    header, _, *rows = ([cell.strip(" *") for cell in line.strip("|").split("|")] for line in table.splitlines())
    return [dict(zip(header, row)) for row in rows if row[0] not in ("geometric mean", "worst")]


def x(ratio: float) -> float:
    return round(LEFT + WIDTH * math.log(ratio) / math.log(TICKS[-1]), 1)


def main() -> None:
    rows = ratios()
    bottom = TOP + ROW * len(rows)
    parts = ['<rect width="100%" height="100%" fill="white"/>']
    parts.append(f'<text x="{LEFT}" y="18">times as fast as the fastest peer (logarithmic scale)</text>')
    for tick in TICKS:
        parts.append(f'<path d="M{x(tick)} {TOP - 4}V{bottom}" stroke="#ddd"/>')
        parts.append(f'<text x="{x(tick)}" y="{TOP - 8}" text-anchor="middle" fill="#555">{tick}</text>')
    for index, (name, colour) in enumerate(SERIES.items()):
        parts.append(f'<text x="{LEFT + 380 + 70 * index}" y="18" fill="{colour}">■ {name}</text>')
        for number, row in enumerate(rows):
            y, width = TOP + ROW * number + 11 * index, round(x(float(row[name])) - LEFT, 1)
            parts.append(f'<rect x="{LEFT}" y="{y}" width="{width}" height="10" fill="{colour}"/>')
            parts.append(f'<text x="{round(LEFT + width + 4, 1)}" y="{y + 9}" font-size="10">{row[name]}</text>')
    for number, row in enumerate(rows):
        y = TOP + ROW * number + 14
        parts.append(f'<text x="{LEFT - 8}" y="{y}" text-anchor="end">{escape(row["language"])}</text>')
    size = f'width="{LEFT + WIDTH + 40}" height="{bottom + 8}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    (DOCS / "speed.svg").write_text("\n".join([opening, *parts, "</svg>", ""]), encoding="utf-8")


if __name__ == "__main__":
    main()
