"""Small drawings of Excalidraw."""

import json
from base64 import b64encode

from tests.recognizer.formats.apps.common import FLAG, LINE

UNIT = 0.75


def element(kind, x=0, y=0, width=0, height=0, **fields):
    return {
        "type": kind,
        "x": x,
        "y": y,
        "width": width,
        "height": height,
        "frameId": "a",
        **fields,
    }


def frame(key="a", y=0):
    """It makes a page on which places are those of the canvas."""
    return element("frame", 0, y, 600, 600, id=key)


def freedraw(points=LINE, kind="freedraw", **fields):
    x, y = points[0]
    return element(kind, x, y, points=[[a - x, b - y] for a, b in points], **fields)


def image(key="flag", **fields):
    return element("image", 100, 300, 200, 200, fileId=key, **fields)


def drawing(*elements, version=2):
    svg = b'<svg viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="blue"/></svg>'
    files = {
        key: {"dataURL": f"data:image/{kind};base64,{b64encode(content).decode()}"}
        for key, kind, content in (("flag", "png", FLAG), ("square", "svg+xml", svg))
    }
    scene = {"type": "excalidraw", "version": version, "elements": elements, "files": files}
    return json.dumps(scene, indent=1, ensure_ascii=False).encode()


def note(block, kind="json", embedded=""):
    start = "---\n\nexcalidraw-plugin: parsed\ntags: [excalidraw]\n\n---\n# Excalidraw Data\n"
    scene = f"## Drawing\n```{kind}\n{block}\n```"
    return f"{start}## Embedded Files\n{embedded}\n%%\n{scene}\n%%".encode()


def everything():
    crop = {"x": 5, "y": 0, "width": 30, "height": 20, "naturalWidth": 40, "naturalHeight": 20}
    return drawing(
        frame(),
        freedraw(pressures=[0.2, 0.9], angle=0.3),
        freedraw([(50, 50), (90, 60)], "arrow", endArrowhead="arrow", opacity=60),
        element("ellipse", 300, 20, 80, 40, backgroundColor="#ffc9c9", fillStyle="hachure"),
        element("text", 20, 200, text="private", fontSize=20),
        image(crop=crop, angle=1),
        freedraw([(900, 900), (950, 950)], frameId=None),
    )
