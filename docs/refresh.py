#!/usr/bin/env python3
"""Runs the manual's commands, and writes their outputs and figures into it.

    dotnet build src/Glmaspu.Cli && python3 docs/refresh.py [--check] [PAGE...]

A page belongs to this script if it has an `output` block. Its `sh` blocks that start with glmaspu run in order, in an empty
folder beside the example data. An `output` block gets what the block before it printed, and an image in docs/figures is the
file of that name, or a picture of the web page of that name. --check changes nothing, and fails if a page is out of date.
"""

import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import size_chart

DOCS = Path(__file__).resolve().parent
ROOT = DOCS.parent
CLI = ROOT / "artifacts/bin/Glmaspu.Cli/debug/Glmaspu.Cli.dll"

BLOCK = re.compile(r"^```sh\n(glmaspu .*?)^```\n(?:\n?```output\n(.*?)^```\n)?", re.M | re.S)
FIGURE = re.compile(r"\]\((?:docs/)?figures/([\w.-]+)\)")
PROGRESS = re.compile(r"^\[[#-]+\].*\n", re.M)
NUMBER = re.compile(r"(?<![\w:.])-?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?")

# Another processor rounds differently, and so makes other draws. A far tail then moves by its simulation error.
MOST_RATIO = 3


def run(commands: str, folder: Path) -> str:
    script = f'glmaspu() {{ dotnet "$GLMASPU" "$@"; }}\n{commands}'
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        cwd=folder,
        env={**os.environ, "GLMASPU": str(CLI)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    if done.returncode != 0:
        raise SystemExit(f"This failed:\n{commands}{done.stdout}")
    return PROGRESS.sub("", done.stdout)


def agree(shown: str, real: str) -> bool:
    """Whether two outputs have the same words, and numbers that differ by no more than simulation can explain."""

    def close(first: str, second: str) -> bool:
        a, b = (float(text.replace(",", "")) for text in (first, second))
        return a == b or (a * b > 0 and abs(math.log(a / b)) <= math.log(MOST_RATIO))

    same_words = NUMBER.sub("#", shown).split() == NUMBER.sub("#", real).split()
    return same_words and all(map(close, NUMBER.findall(shown), NUMBER.findall(real)))


def photograph(page: Path, image: Path) -> None:
    flags = ["--headless", "--disable-gpu", "--hide-scrollbars", "--window-size=1400,1150", "--virtual-time-budget=10000"]
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    own = [f"--user-data-dir={page.parent / 'profile'}", "--host-resolver-rules=MAP * ~NOTFOUND", f"--screenshot={image}"]
    subprocess.run(["chromium", *flags, *as_root, *own, page.as_uri()], check=True, capture_output=True)


def refresh(page: Path, check: bool) -> list[str]:
    """Gives what is out of date."""
    faults: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "data").symlink_to(ROOT / "data")

        def with_output(block: re.Match[str]) -> str:
            commands, shown = block.groups()
            real = run(commands, folder)
            if shown is None:
                return block[0]
            if check and not agree(shown, real):
                faults.append(f"{page.name} shows\n{shown}but the command prints\n{real}")
            return f"```sh\n{commands}```\n\n```output\n{real}```\n"

        text = BLOCK.sub(with_output, page.read_text(encoding="utf-8"))
        for name in FIGURE.findall(text):
            image, web_page = folder / name, (folder / name).with_suffix(".html")
            if not image.exists() and not web_page.exists():
                faults.append(f"No command of {page.name} makes {name}.")
            elif not check:
                if not image.exists():
                    photograph(web_page, image)
                shutil.copyfile(image, DOCS / "figures" / name)
    if not check:
        page.write_text(text, encoding="utf-8")
    return faults


def refresh_size_chart(check: bool) -> list[str]:
    chart, path = size_chart.of((DOCS / "validation.md").read_text(encoding="utf-8")), DOCS / "figures/size.svg"
    if check:
        return [] if path.read_text(encoding="utf-8") == chart else ["figures/size.svg is not of the table in validation.md."]
    path.write_text(chart, encoding="utf-8")
    return []


def main() -> int:
    check = "--check" in sys.argv
    named = [Path(word).resolve() for word in sys.argv[1:] if word != "--check"]
    every = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
    pages = [page for page in named or every if "\n```output\n" in page.read_text(encoding="utf-8")]
    faults = refresh_size_chart(check)
    with ThreadPoolExecutor(2) as pool:
        faults += [fault for found in pool.map(lambda page: refresh(page, check), pages) for fault in found]
    print("\n".join([*faults, "Run docs/refresh.py, and read the pages again."]) if faults else f"{len(pages)} pages are true.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
