"""Every example in the docs is run, and every relative link is followed.

The blocks of a page run in order, in one temporary folder that holds a copy of examples/.
`python` and `pycon` blocks share a namespace, and the answers that `pycon` shows must be the true
ones. `sh` blocks are plain `nifsp` lines. A `console` block is for what a test cannot run; its
`nifsp` lines are only parsed.
"""

import doctest
import re
import shlex
import shutil
import textwrap
from pathlib import Path
from urllib.parse import unquote

import pytest

from nifsp_rs._cli import build_parser, main

ROOT = Path(__file__).resolve().parents[1]
MANUAL = [ROOT / "CONTRIBUTING.md", *ROOT.glob("docs/**/*.md")]
PAGES = sorted([*ROOT.glob("README*.md"), *MANUAL, *ROOT.glob("examples/*.md")])
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
NOT_RUN = ("text", "json", "jsonl", "csv", "toml", "rust", "math", "mermaid", "bibtex")

every_page = pytest.mark.parametrize(
    "page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix()
)


@every_page
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "example"}
    for block in FENCE.finditer(text):
        language, body = block[1], textwrap.dedent(block[2])
        line = text.count("\n", 0, block.start(2))
        where = f"{page.name}, the block at line {line}"
        if language == "python":
            # The padding makes a traceback point at the right line of the page.
            exec(compile("\n" * line + body, str(page), "exec"), namespace)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(body, {}, where, str(page), line)
            session.globs = namespace
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
            assert not runner.run(session, clear_globs=False).failed, where
        elif language == "sh":
            for words in map(split, commands(body)):
                assert words[0] == "nifsp", f"{where}: an sh block holds only nifsp commands"
                assert main(words[1:]) == 0, f"{where}: {shlex.join(words)}"
        elif language == "console":
            for command in commands(body):
                assert parses(command), f"{where}: {command}"
        else:
            assert language in NOT_RUN, f"{where}: {language!r} is not a language known here"


@every_page
def test_links_lead_somewhere(page):
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    for inline, tag in re.findall(r'\]\(([^)\s]+)[^)]*\)|(?:src|href)="([^"]+)"', text):
        link = unquote(inline or tag)
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), f"{page.name} links to {link}"
        if anchor and target.suffix == ".md":
            assert anchor in anchors(target), f"{page.name} links to {link}"


def test_the_readme_leads_to_every_page():
    readme = prose(ROOT / "README.md")
    paths = [page.relative_to(ROOT).as_posix() for page in MANUAL]
    assert [path for path in paths if f"]({path}" not in readme] == []


def commands(block):
    lines = (line.strip().removeprefix("$ ") for line in block.replace("\\\n", " ").splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def split(command):
    return shlex.split(command, comments=True)


def parses(command):
    """False only for a `nifsp` command line that the parser refuses."""
    call = re.match(r"(?:nifsp|python3? -m nifsp_rs|python3? dev\.py(?! test)) ([^|<>]*)", command)
    try:
        if call:
            # A shell variable may stand for any value, and 1 is a good one for most flags.
            build_parser().parse_args(split(re.sub(r"\$\{?\w+\}?", "1", call[1])))
    except SystemExit as stop:
        return not stop.code
    return True


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
