from pathlib import Path

import pytest
from fontTools.ttLib import TTFont
from hypothesis import given
from hypothesis import strategies as st

from prototypes.profile.digit_templates import add_font, list_fonts, load_templates, remove_font
from prototypes.profile.folders import TEMPLATES
from prototypes.scanning import load_line_reader
from prototypes.synthetic.fonts import FAMILIES, Font
from recognizer.errors import FileError
from tests.paper import FONT

SAMPLES = Path(__file__).parent / "samples"
STORED = (SAMPLES / TEMPLATES / "version-1.txt").read_text("utf-8")


def font_with(shapes, path):
    """A font that draws each key as the bundled font draws its value."""
    font = TTFont(FONT)
    names = font.getBestCmap()
    for table in font["cmap"].tables:
        table.cmap = {ord(character): names[ord(shape)] for character, shape in shapes.items()}
    font["cmap"].tables = [table for table in font["cmap"].tables if table.isUnicode()]
    font.save(path)
    return path


def profile_with(content, folder):
    (folder / TEMPLATES).mkdir(exist_ok=True)
    (folder / TEMPLATES / "mine.txt").write_bytes(content)
    return folder


def test_digits_that_no_shipped_font_resembles_are_read_once_their_font_is_added(tmp_path):
    odd = font_with(dict(zip("0123456789", "ØJZЗΔЧЬΓБЯ", strict=True)), tmp_path / "odd.ttf")
    line = Font(FAMILIES[0], odd).line("4905827", 48)

    def read():
        return "".join(
            word.text for word in load_line_reader("print", "classic", tmp_path).read(line)
        )

    assert read() != "4905827"
    name = add_font(tmp_path, odd)
    assert read() == "4905827"
    assert list_fonts(tmp_path) == [name]
    remove_font(tmp_path, name)
    assert load_templates(tmp_path) is None


def test_a_file_that_has_no_digits_to_give_is_named(tmp_path):
    (tmp_path / "notes.ttf").write_text("not a font")
    with pytest.raises(FileError, match=r"notes\.ttf: this is not a font"):
        add_font(tmp_path, tmp_path / "notes.ttf")
    with pytest.raises(FileError, match="does not have the digits"):
        add_font(tmp_path, font_with({"0": "0"}, tmp_path / "few.ttf"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_first_version_loads_however_an_editor_saved_it(tmp_path, encoding):
    content = STORED.replace("\n", "\r\n").encode(encoding)
    bitmaps = load_templates(profile_with(content, tmp_path)).bitmaps
    assert bitmaps.sum() == STORED.count("#") and bitmaps[0, 8].sum() > bitmaps[0, 1].sum()


def test_a_newer_version_is_refused(tmp_path):
    with pytest.raises(FileError, match="newer version"):
        load_templates(profile_with(STORED.replace(" 1\n", " 2\n").encode(), tmp_path))


@given(end=st.integers(0, len(STORED) - 2))
def test_a_file_cut_short_is_named(tmp_path_factory, end):
    with pytest.raises(FileError, match=r"mine\.txt: these digit templates are damaged"):
        load_templates(profile_with(STORED[:end].encode(), tmp_path_factory.mktemp("profile")))
