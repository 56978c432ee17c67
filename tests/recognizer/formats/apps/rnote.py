"""Small notebooks of Rnote."""

import json
from base64 import b64encode

from tests.recognizer.formats.apps.common import LINE

UNIT = 0.75
STYLE = {"stroke_width": 2, "stroke_color": {"r": 1, "g": 0, "b": 0, "a": 1}, "fill_color": None}


def placed(x, y, turn=(1, 0, 0, 1), is_new=False):
    a, b, c, d = turn
    return (
        {"affine": [*turn, x, y]}
        if is_new
        else {"transform": {"affine": [a, b, 0, c, d, 0, x, y, 1]}}
    )


def rectangle(**options):
    return {"cuboid": {"half_extents": [100, 50]}, **placed(300, 400, **options)}


def brush(points=LINE, pressure=1, segments=(), **style):
    start, *rest = ({"pos": list(point), "pressure": pressure} for point in points)
    path = {"start": start, "segments": [*({"lineto": {"end": end}} for end in rest), *segments]}
    return {"brushstroke": {"path": path, "style": {"smooth": STYLE | style}}}


def shape(kind, fields, **style):
    return {"shapestroke": {"shape": {kind: fields}, "style": {"rough": STYLE | style}}}


def typed(text, width=None, **options):
    style = {"font_size": 20, "max_width": width}
    return {"textstroke": {"text": text, "text_style": style, **placed(50, 200, **options)}}


def bitmap(**options):
    data = b64encode((b"\xff\0\0\xff" * 8 + b"\0\0\xff\xff" * 8) * 8).decode()
    image = {"data": data, "pixel_width": 16, "pixel_height": 8}
    return {"bitmapimage": {"image": image, "rectangle": rectangle(**options)}}


def vector(
    content='<path d="M0 0h1v1H0z" fill="red"/><path d="M1 0h1v1H1z" fill="blue"/>', **options
):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    svg = f'<svg {spaces} viewBox="0 0 2 1">{content}</svg>'
    return {"vectorimage": {"svg_data": svg, "rectangle": rectangle(**options)}}


def notebook(*strokes, orders=(), version="0.9.4", grey=1):
    """`orders` gives the time and the layer of each stroke."""
    orders = orders or [(time, {"user_layer": 0}) for time in range(len(strokes))]
    paper = {"color": dict.fromkeys("rgb", grey), "pattern": "grid", "pattern_size": [32, 32]}
    document = {"format": {"width": 600, "height": 800, "dpi": 96}, "background": paper}
    times = [{"t": time, "layer": layer} for time, layer in orders]
    snapshot = {
        "document": document if version == "0.9.4" else {"config": document},
        "stroke_components": [{"value": each} for each in (None, *strokes)],
        "chrono_components": [{"value": each} for each in (None, *times)],
    }
    return json.dumps({"version": version, "data": {"engine_snapshot": snapshot}}).encode()


def everything():
    curved = {"quadbezto": {"cp": [250, 100], "end": {"pos": [250, 150], "pressure": 0.3}}}
    oval = shape("ellipse", {"radii": [30, 20], **placed(80, 600)}, fill_color={"b": 1, "a": 0.4})
    arrow = shape("arrow", {"start": [50, 700], "tip": [200, 700]})
    first = vector(), bitmap(turn=(0, 1, -1, 0)), typed("private"), brush(segments=[curved])
    return notebook(*first, oval, arrow, brush([(100, 900), (150, 950)]))
