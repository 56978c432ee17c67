import json
import re
import tomllib
from pathlib import Path

import pytest
from PIL import Image

from prototypes.loaders import shipped
from tests.ink import textbook
from tests.paper import page_of

ROOT = Path(__file__).parents[1]
READMES = [ROOT / "README.md", ROOT / "README.ko.md"]
MANUAL = sorted(ROOT.glob("docs/**/*.md"))
PAGES = [*READMES, *MANUAL, ROOT / "prototypes" / "forms" / "README.md"]


def prose(page):
    return re.sub("```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(page):
    """The file and the anchor, if any, of each link within the project."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / (file or page.name)).resolve(), anchor) for file, anchor in found]


def anchors(page):
    """Those that GitHub makes of the headings."""
    headings = re.findall("^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_api_example_runs(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "reference" / "api.md").read_text(encoding="utf-8")
    cells = [[stroke.tolist() for stroke in textbook(text).strokes] for text in "흘림 글씨"]
    (tmp_path / "notes.jsonl").write_text(json.dumps({"cells": cells}))
    Image.fromarray(page_of("바람이 분다")).save(tmp_path / "page.png")
    monkeypatch.chdir(tmp_path)
    exec(re.search("```python\n(.*?)```", page, re.DOTALL)[1], {})
    assert capsys.readouterr().out.splitlines() == ["가", "흘림 글씨", "★", "바람이 분다"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    assert [file for file, _ in links(page) if not file.exists()] == []
    assert [anchor for file, anchor in links(page) if anchor and anchor not in anchors(file)] == []


def test_the_readme_lists_every_page_of_the_manual():
    assert {page.resolve() for page in MANUAL} - {file for file, _ in links(READMES[0])} == set()


def test_both_readmes_give_the_same_figures():
    english, korean = (sorted(re.findall(r"[\d.]+%", prose(page))) for page in READMES)
    assert english == korean != []


def test_the_package_has_the_licence_that_the_credits_give_and_ships_them():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    credits = ROOT / "docs" / "reference" / "credits.md"
    files = {ROOT / name for name in project["license-files"]}
    assert f"`{project['license']}`" in prose(credits)
    assert credits in files and all(file.is_file() for file in files)


def test_the_manifest_credits_every_shipped_model():
    manifest = tomllib.loads((shipped.FOLDER / "manifest.toml").read_text(encoding="utf-8"))
    assert set(manifest) == {path.name for path in shipped.FOLDER.iterdir()} - {"manifest.toml"}
    assert all(entry["command"] and entry["sources"] for entry in manifest.values())
