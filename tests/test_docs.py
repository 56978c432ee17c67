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
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def test_the_api_example_runs(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "reference" / "api.md").read_text(encoding="utf-8")
    cells = [[stroke.tolist() for stroke in textbook(text).strokes] for text in "흘림 글씨"]
    (tmp_path / "notes.jsonl").write_text(json.dumps({"cells": cells}))
    Image.fromarray(page_of("바람이 분다")).save(tmp_path / "page.png")
    monkeypatch.chdir(tmp_path)
    exec(re.search("```python\n(.*?)```", page, re.DOTALL)[1], {})
    assert capsys.readouterr().out.splitlines() == ["가", "흘림 글씨", "★", "바람이 분다"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_manifest_credits_every_shipped_model():
    manifest = tomllib.loads((shipped.FOLDER / "manifest.toml").read_text(encoding="utf-8"))
    assert set(manifest) == {path.name for path in shipped.FOLDER.iterdir()} - {"manifest.toml"}
    assert all(entry["command"] and entry["sources"] for entry in manifest.values())
