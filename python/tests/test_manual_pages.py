"""The manual's links lead somewhere, and its pages show what their commands print."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("data/*/README.md")])
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def name(page):
    return str(page.relative_to(ROOT))


def example(page):
    """The language and the text of each block, up to the last output. Later ones are sketches."""
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    while blocks and blocks[-1][0] != "text":
        blocks.pop()
    return blocks


def runs_the_program(page):
    scripts = [text for language, text in example(page) if language == "sh"]
    # The tutorial has its own test in Rust, and a page that starts cargo would wait for a build.
    return page.name != "tutorial.md" and scripts and not any("cargo" in own for own in scripts)


def anchors(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in PAGES:
        prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
        for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', prose):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{name(page)}: {link}")
    assert not broken


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert not [name(page) for page in ROOT.glob("docs/**/*.md") if name(page) not in readme]


@pytest.mark.skipif("LADDERLIFT" not in os.environ, reason="LADDERLIFT must name the program")
@pytest.mark.parametrize("page", list(filter(runs_the_program, PAGES)), ids=name)
def test_a_page_shows_what_its_commands_print(page, tmp_path):
    program = Path(os.environ["LADDERLIFT"]).absolute()
    environment = {**os.environ, "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    for folder in ["data", ".venv"]:
        (tmp_path / folder).symlink_to(ROOT / folder)
    printed = ""
    for language, text in example(page):
        # A block whose first line is a comment with a file's name is saved as that file.
        if file := re.match(r"# (\S+\.(yaml|py))\n", text):
            (tmp_path / file[1]).write_text(text, encoding="utf-8")
        elif language == "sh":
            command = ["bash", "-e", "-o", "pipefail", "-c", text]
            ran = subprocess.run(
                command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
            )
            assert ran.returncode == 0, text + ran.stderr
            printed = ran.stdout + ran.stderr
        elif language == "text":
            lines = [line.split() for line in printed.splitlines()]
            stale = [line for line in text.splitlines() if line and line.split() not in lines]
            assert not stale, f"the commands now print:\n{printed}"
