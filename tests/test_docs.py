"""The manual's Python examples run, and its links lead somewhere."""

import csv
import doctest
import math
import re
import runpy
from pathlib import Path

import pytest

import spiel_bai

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TABLES = sorted((ROOT / "bench" / "results").glob("*.md"))
CODE = re.compile(r"```.*?```", re.DOTALL)
LINK = re.compile(r"\]\(([^)#]*)#?([^)]*)\)")
EXAMPLE = re.compile(r"```pycon\n(.*?)```", re.DOTALL)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if EXAMPLE.search(p.read_text())], ids=lambda p: p.name
)
def test_examples_print_what_they_show(page, tmp_path, monkeypatch):
    (tmp_path / "games").symlink_to(ROOT / "games")
    monkeypatch.chdir(tmp_path)
    text = "\n".join(EXAMPLE.findall(page.read_text()))
    result = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    )
    assert (result.failed, result.attempted > 0) == (0, True)


def test_the_example_script_writes_a_figure_and_its_numbers(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.argv", ["example", "--runs", "5", "--out", str(tmp_path / "f.pdf")])
    script = runpy.run_path(str(ROOT / "examples" / "paper_figure.py"), run_name="__main__")
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")
    rows = list(csv.DictReader((tmp_path / "f.csv").read_text().splitlines()))
    assert len(rows) == len(script["ALGORITHMS"]) * len(script["DELTAS"])
    for row in rows:
        delta = float(row["delta"])
        papers = 259.9 * (1 - 2 * delta) * math.log((1 - delta) / delta)
        assert float(row["lower_bound"]) == pytest.approx(papers, rel=0.01)


def test_the_figure_against_the_budget_has_every_bot_in_both_halves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = "--game tic_tac_toe --budgets 5,20 --positions 2 --pairs 1 --jobs 1 --out f.pdf"
    monkeypatch.setattr("sys.argv", ["example", *flags.split()])
    script = runpy.run_path(str(ROOT / "examples" / "against_budget.py"), run_name="__main__")
    assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")
    for half in ("moves", "scores"):
        rows = csv.DictReader((tmp_path / f"f_{half}.csv").read_text().splitlines())
        points = {(row["bot"], row["budget"]) for row in rows}
        assert points == {(bot, budget) for bot in script["BOTS"] for budget in ("5", "20")}


def test_the_example_of_a_rule_runs_beside_lucb(monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["example", "3"])
    runpy.run_path(str(ROOT / "examples" / "thompson.py"), run_name="__main__")
    samples = dict(re.findall(r"(\w+) +([\d,]+) samples, 0 errors", capsys.readouterr().out))
    assert samples.keys() >= {"top_two", "lucb"}


def prose_of(page):
    return CODE.sub("", page.read_text())


def links_of(page):
    """The file and the anchor of each link. The anchor may be empty."""
    links = LINK.findall(prose_of(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in links]


def anchors_of(page):
    """As GitHub makes them from headings: in lower case, without punctuation, with hyphens."""
    headings = re.findall(r"^#+ (.*)", LINK.sub("", prose_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES + TABLES, ids=lambda p: str(p.relative_to(ROOT)))
def test_links_lead_to_a_file_and_a_heading(page):
    links = links_of(page)
    assert links
    assert [file for file, _ in links if not file.exists()] == []
    assert [(file, name) for file, name in links if name and name not in anchors_of(file)] == []


@pytest.mark.parametrize(
    ("index", "pages"), [("README.md", PAGES[1:]), ("docs/benchmarks.md", TABLES)]
)
def test_every_page_is_in_its_index(index, pages):
    assert pages
    assert set(pages) - {file for file, _ in links_of(ROOT / index)} == set()


def test_every_public_name_exists_and_is_documented():
    reference = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in spiel_bai.__all__ if f"`{name}" not in reference] == []
    assert all(getattr(spiel_bai, name).__name__ == name for name in spiel_bai.__all__)
