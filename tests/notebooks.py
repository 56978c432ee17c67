"""Small Xournal++ notebooks."""

from base64 import b64encode

from PIL import Image

from tests.notes_pdf import handwriting
from tests.paper import page_of
from tests.scan_files import encoded


def stroke(points, tool="pen", color="#000000ff", width=1.4):
    numbers = " ".join(f"{number:.2f}" for point in points for number in point[:2])
    return f'<stroke tool="{tool}" color="{color}" width="{width}">{numbers}</stroke>'


def written(text, left=20, top=30, **brush):
    return "".join(stroke(points, **brush) for points in handwriting(text, left, top))


def typed(text, x=20, y=100):
    return f'<text x="{x}" y="{y}" size="14" color="#0000ffff">{text}</text>'


def png_of(text):
    return encoded(Image.fromarray(page_of(text)), "PNG")


def pictured(text, left=20, top=130):
    rows, columns = page_of(text).shape
    box = f'left="{left}" top="{top}" right="{left + columns / 3}" bottom="{top + rows / 3}"'
    return f"<image {box}>{b64encode(png_of(text)).decode()}</image>"


def page(*elements, size=(300, 200), **background):
    background = background or {"type": "solid", "color": "#ffffffff", "style": "plain"}
    given = " ".join(f'{key}="{value}"' for key, value in background.items())
    layer = f"<background {given}/><layer>{''.join(elements)}</layer>"
    return f'<page width="{size[0]}" height="{size[1]}">{layer}</page>'


def notebook(*pages):
    return f"<xournal><preview>AAAA</preview>{''.join(pages)}</xournal>".encode()
