"""Ahead-of-time compilation of the kernels: `python -m app.startup.prebuild`.

numba compiles a kernel for the types that it is called with, so this reads a sample with every
engine. A kernel that no sample reaches is compiled when a user first needs it.
"""

import os
import shutil

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from app import assets
from app.startup.kernels import BUILT_FOR, compile_kernels, installation


def main() -> None:
    # numba reads these on import. The machine that builds need not be the one that runs.
    os.environ |= {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    from recognizer.kernel_cache import PREBUILT, KernelCache

    KernelCache.prebuilding = True
    for package in ("recognizer", "prototypes"):
        for folder in list((assets.ROOT / package).rglob(PREBUILT)):
            shutil.rmtree(folder)
    compile_kernels()
    _read_ink()
    _trace_outlines()
    _read_pages()
    BUILT_FOR.parent.mkdir(exist_ok=True)
    BUILT_FOR.write_bytes(installation().encode())


def _read_ink() -> None:
    from prototypes.pen import load_recognizer
    from prototypes.writer.writer import Writer
    from recognizer.ink.model import Character, FreeLine, Grid
    from recognizer.online.options import Engine, Options

    lessons = [Writer(seed=0).write(text) for text in "한글을읽다A1."]
    cells = [lesson.character for lesson in lessons]
    line = Character.of(
        stroke[:, :2] + (index, 0) for index, cell in enumerate(cells) for stroke in cell.strokes
    )
    shipped = load_recognizer()
    for recognizer in (shipped, shipped.taught(lessons)):
        for options in (Options(engine=engine) for engine in Engine):
            recognizer.read_record(Grid(tuple(cells)), options)
            recognizer.read_record(FreeLine(line.strokes), options)
            recognizer.strings.trace(cells[0], options, [lessons[0].text])
        recognizer.split(cells[0], lessons[0].text)


def _trace_outlines() -> None:
    """Some note apps store a stroke in a PDF as its outline. This one is a ring."""
    import pikepdf

    from recognizer.formats.pdf.centre_line import centre_line
    from recognizer.formats.pdf.strokes import page_ink
    from recognizer.pdf.page import ShownPage

    with pikepdf.new() as pdf:
        pdf.add_blank_page().Contents = pdf.make_stream(b"1 J 9 9 m 20 30 l S")
        page_ink(ShownPage(pdf, pdf.pages[0]))
    angles = np.linspace(0, 2 * np.pi, 60)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    centre_line([10 * circle, 8 * circle])
    centre_line([circle * (10, 1)])


def _read_pages() -> None:
    from prototypes.scanning import ENGINES, KINDS, load_page_reader
    from recognizer.sheet import Sheet

    page = Image.new("L", (640, 220), 255)
    draw, font = ImageDraw.Draw(page), ImageFont.truetype(assets.FONT, 40)
    draw.text((30, 30), "맑은 하늘에 구름이 간다 OK.", 0, font)
    for index, digit in enumerate("2047385"):  # so close that they touch, and must be cut
        draw.text((30 + 18 * index, 130), digit, 0, font)
    for kind in KINDS:
        for engine in ENGINES:
            load_page_reader(kind, engine).read(Sheet(np.array(page)))


if __name__ == "__main__":
    main()
