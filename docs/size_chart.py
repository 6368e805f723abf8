"""Draws the first table of size ratios in validation.md, at its smallest α, as an SVG."""

import math
import re
from html import escape
from typing import NamedTuple

RATIO = re.compile(r"([\d.]+) \(([\d.]+)–([\d.]+)\)")
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#E69F00"]
WIDTH, RIGHT, TOP, ROW = 760, 740, 66, 24


class Ratio(NamedTuple):
    design: str
    method: str
    estimate: float
    lower: float
    upper: float


def read(page: str) -> tuple[str, list[Ratio]]:
    """The heading of the last column, and its ratios. An empty first cell repeats the one above."""
    table = re.search(r"^\| design \|.*α.*\n(?:\|.*\n)+", page, re.M)
    if table is None:
        raise SystemExit("validation.md has no table of size ratios whose first column is 'design'.")
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table[0].splitlines())
    column = max(k for k, heading in enumerate(header) if "α" in heading)
    ratios, design = [], ""
    for cells in rows:
        design = cells[0] or design
        method = cells[header.index("method")] if "method" in header else "calibrated"
        # With no rejection there is no place on a logarithmic axis.
        if (found := RATIO.search(cells[column])) and float(found[1]) > 0:
            ratios.append(Ratio(design.replace("`", ""), method.replace("`", ""), *map(float, found.groups())))
    return header[column], ratios


def of(page: str) -> str:
    level, ratios = read(page)
    designs = list(dict.fromkeys(ratio.design for ratio in ratios))
    methods = list(dict.fromkeys(ratio.method for ratio in ratios))
    left, bottom = 25 + 7 * max(map(len, designs)), TOP + ROW * len(designs)
    least, most = -1, max(1, math.ceil(math.log10(max(ratio.upper for ratio in ratios))))

    def x(ratio: float) -> str:
        return f"{left + (RIGHT - 10 - left) * (math.log10(max(ratio, 10**least)) - least) / (most - least):.1f}"

    def y(design: str) -> float:
        return TOP + ROW * (designs.index(design) + 0.5)

    def text(at: object, height: float, words: str, anchor: str = "start", size: int = 13) -> str:
        return f'<text x="{at}" y="{height}" text-anchor="{anchor}" font-size="{size}">{escape(words)}</text>'

    parts = [text(12, 24, f"How often aSPU rejects a true null hypothesis at {level}, with 95% intervals", size=16)]
    for power in range(least, most + 1):
        ink = "#222" if power == 0 else "#ddd"
        parts.append(f'<path d="M{x(10**power)} {TOP}V{bottom}" stroke="{ink}"/>')
        parts.append(text(x(10**power), bottom + 18, f"{10**power:,g}×", "middle"))
    parts.append(text((left + RIGHT) / 2, bottom + 42, "true ÷ nominal size (1× is right)", "middle"))
    parts += [text(left - 10, y(design) + 4, design, "end") for design in designs]
    for k, method in enumerate(methods):
        parts.append(f'<circle cx="{left + 140 * k}" cy="48" r="4" fill="{COLOURS[k]}"/>{text(left + 140 * k + 10, 52, method)}')
    for ratio in ratios:
        colour, height = COLOURS[methods.index(ratio.method)], y(ratio.design)
        parts.append(f'<path d="M{x(ratio.lower)} {height}H{x(ratio.upper)}" stroke="{colour}" stroke-width="1.5"/>')
        parts.append(f'<circle cx="{x(ratio.estimate)}" cy="{height}" r="4" fill="{colour}"/>')
    size = f'width="{WIDTH}" height="{bottom + 56}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="Arial, Helvetica, sans-serif" fill="#222">'
    return "\n".join([opening, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"])
