"""PDFs of pen notes, drawn in each of the ways that note apps draw them."""

import io
from itertools import pairwise

import cv2
import numpy as np
import pikepdf
from pikepdf import Dictionary, Name

from prototypes.writer.writer import standard_strokes
from recognizer.ink.layout.geometry import resampled

WIDTH, HEIGHT = 300, 200
PEN = 1.2


def handwriting(text, left=20, top=30, size=22):
    """Strokes in points from the top left corner. Like real ones, they are not ruler-straight."""
    strokes = [
        resampled(size * (stroke[:, :2] + (0.95 * index, 0)) + (left, top), 24)
        for index, character in enumerate(text)
        if character != " "
        for stroke in standard_strokes(character).character.strokes
    ]
    return [stroke + 0.25 * np.sin(0.31 * stroke[:, ::-1]) for stroke in strokes]


def polyline(points, closed=False):
    steps = (f"{x:.3f} {HEIGHT - y:.3f} {'l' if n else 'm'}" for n, (x, y) in enumerate(points))
    return " ".join(steps) + (" h " if closed else " ")


def outline(stroke, discs=False):
    """Cap, side, cap, side."""
    points = stroke @ (1, 1j)
    along = np.gradient(points)
    side = 0.5j * PEN * along / abs(along)
    half_turn = np.exp(-1j * np.linspace(0, np.pi, 9))
    left = [[point + normal] for point, normal in zip(points, side, strict=True)]
    for knot in range(2, len(points) - 2, 4) if discs else ():
        left[knot] = points[knot] + side[knot] * np.exp(-1j * np.linspace(0, 2 * np.pi, 8))
    caps = points[0] - side[0] * half_turn[:-1], points[-1] + side[-1] * half_turn[1:]
    edge = np.concatenate([caps[0], *left, caps[1], (points - side)[-2::-1]])
    return np.column_stack([edge.real, edge.imag])


def merged_outlines(stroke):
    """The edge of the ink alone, which begins anywhere and has a hole for each loop."""
    low, canvas = stroke.min(axis=0) - 2, np.zeros((600, 1800), np.uint8)
    cv2.polylines(canvas, [np.int32(20 * (stroke - low))], False, 1, round(20 * PEN))
    contours, _ = cv2.findContours(canvas, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE)
    return [np.roll(contour[::5, 0], 11, axis=0) / 20 + low for contour in contours]


def stroked(strokes):
    return f"{PEN} w 1 J 1 j " + "".join(f"{polyline(stroke)}S\n" for stroke in strokes)


def filled(shapes):
    return "".join("".join(polyline(part, True) for part in shape) + "f\n" for shape in shapes)


def pdf_of(*contents, **entries):
    """One page for each content stream. /Half and /None set the opacity, and /F is Helvetica."""
    pdf = pikepdf.new()
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)
    states = {"/Half": Dictionary(CA=0.5, ca=0.5), "/None": Dictionary(CA=0, ca=0)}
    for content in contents:
        page = pdf.add_blank_page(page_size=(WIDTH, HEIGHT)).obj
        page.Contents = pdf.make_stream(content.encode())
        page.Resources = Dictionary(Font=Dictionary(F=font), ExtGState=Dictionary(states))
        for key, value in entries.items():
            page[f"/{key}"] = value
    return pdf


def form_of(pdf, content, **entries):
    box = [0, 0, WIDTH, HEIGHT]
    return pdf.make_stream(content.encode(), Subtype=Name.Form, **{"BBox": box, **entries})


def saved(pdf, **options):
    pdf.save(file := io.BytesIO(), **options)
    return file.getvalue()


def _annotated(strokes, appearance=None):
    pdf = pdf_of("")
    pdf.pages[0].obj.Annots = []
    for stroke in strokes:
        listed = [(stroke * (1, -1) + (0, HEIGHT)).ravel().tolist()]
        ink = Dictionary(Subtype=Name.Ink, Rect=[0, 0, WIDTH, HEIGHT], InkList=listed)
        if appearance:  # in a space of its own, which a viewer fits to the rectangle
            content = f"2 0 0 2 50 0 cm {appearance(stroke)}"
            ink.AP = Dictionary(N=form_of(pdf, content, BBox=[50, 0, 50 + 2 * WIDTH, 2 * HEIGHT]))
        pdf.pages[0].obj.Annots.append(ink)
    return pdf


def _in_forms(strokes):
    pdf = pdf_of("1 0 0 1 -7 0 cm " + " ".join(f"/S{n} Do" for n in range(len(strokes))))
    forms = (form_of(pdf, stroked([stroke]), Matrix=[1, 0, 0, 1, 7, 0]) for stroke in strokes)
    pdf.pages[0].Resources.XObject = Dictionary({f"/S{n}": form for n, form in enumerate(forms)})
    return pdf


def _capsules(stroke):
    return [outline(stroke[first : last + 1]) for first, last in pairwise([0, 5, 11, 17, 23])]


FORMS = {
    "stroked": lambda strokes: pdf_of(stroked(strokes)),
    "step by step": lambda ss: pdf_of(stroked(step for s in ss for step in pairwise(s))),
    "in forms": _in_forms,
    "ink list": _annotated,
    "ink appearance": lambda strokes: _annotated(strokes, lambda s: stroked([s])),
    "outline": lambda strokes: pdf_of(filled([outline(s)] for s in strokes)),
    "outline from the end": lambda strokes: pdf_of(filled([outline(s[::-1])] for s in strokes)),
    "outline with discs": lambda strokes: pdf_of(filled([outline(s, True)] for s in strokes)),
    "capsules": lambda strokes: pdf_of(filled(map(_capsules, strokes))),
    "merged outline": lambda strokes: _annotated(strokes, lambda s: filled([merged_outlines(s)])),
}
