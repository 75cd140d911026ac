"""The README and the manual: their examples run, their links work, and the reference is current."""

import re
import runpy
import shutil
import tomllib
from pathlib import Path

import pytest

from fibrespan import fem

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def code_blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if code_blocks(page, "toml") or code_blocks(page, "python")],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_what_a_page_shows_runs(page, tmp_path, monkeypatch):
    """Whole models run without warnings, and Python blocks run in order beside the examples."""
    for example in EXAMPLES:
        shutil.copy(example, tmp_path)
    monkeypatch.chdir(tmp_path)
    # A page that has the reader save its model gives the file's name.
    named = re.search(r"Save this as `(.*?)`", page.read_text(encoding="utf-8"))
    model = Path(named[1] if named else "beam.toml")
    for block in code_blocks(page, "toml"):
        if {"units", "stages"} <= set(tomllib.loads(block)):
            model.write_text(block, encoding="utf-8")
            results = fem.read_model(model).run()
            assert (results.status, results.warnings) == ("completed", [])
            results.save(model.with_suffix(".h5"))
    names = {"__name__": "__main__"}
    for block in code_blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def links(page):
    """To files of the project, each with its anchor."""
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    assert not [
        f"{page.relative_to(ROOT)}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]


def test_every_page_is_listed():
    indexes = DOCS / "index.md", DOCS / "validation" / "index.md"
    listed = {target for index in indexes for target, _ in links(index)}
    assert set(PAGES) - listed == {ROOT / "README.md", DOCS / "index.md"}


@pytest.mark.parametrize("page", ["architecture.md", "contributing.md"])
def test_the_files_that_a_contributor_is_sent_to_exist(page):
    paths = re.findall(r"`(\w+/[\w/]*(?:\.py)?)`", prose(DOCS / page))
    assert paths
    sources = [path for path in paths if not path.startswith("build/")]  # those are made later
    assert not [path for path in sources if not (ROOT / path).exists()]


def test_the_generated_reference_is_current():
    generated = runpy.run_path(str(DOCS / "generate.py"))["pages"]()
    stale = [page.name for page, text in generated.items() if page.read_text("utf-8") != text]
    assert not stale, "run `python docs/generate.py`"


def test_the_guide_can_be_read_in_an_hour():
    words = sum(len(page.read_text("utf-8").split()) for page in (DOCS / "guide").glob("*.md"))
    assert 0 < words < 12_000
