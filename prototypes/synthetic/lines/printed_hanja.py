"""Printed Hanja as they are cut out of a line, and what else a line network calls unreadable."""

from collections.abc import Iterator

from prototypes.synthetic.degradation import Degradation, Ink, LineSample
from prototypes.synthetic.fonts import FontStyle
from prototypes.synthetic.lines.line_texts import HANJA, Texts
from prototypes.synthetic.lines.printed_lines import WIDTH, printed
from prototypes.synthetic.lines.typesetting import Typesetter
from recognizer.confidence import UNREADABLE
from recognizer.scan.recognition.hanja import square

CHARACTERS = UNREADABLE + HANJA
_CODES = {character: code for code, character in enumerate(CHARACTERS)}
_SHARES = {FontStyle.SERIF: 0.55, FontStyle.SANS: 0.4, FontStyle.TILL: 0.05}
_KANA_AND_GREEK = [chr(code) for code in (*range(0x3042, 0x30F3), *range(0x3B1, 0x3CA))]
_NO_HANJA = 0.07  # of the lines
_EDGE_ERROR = 0.8  # pixels


def hanja_squares(texts: Texts, seed: int) -> Iterator[tuple[Ink, int]]:
    """Yield pictures without end, each with its place in CHARACTERS."""
    typesetter, degradation = Typesetter(seed + 1, _SHARES, known=_CODES), Degradation(seed + 2)
    random = degradation.random
    while True:
        if random.random() < _NO_HANJA:
            image, text, spans = _anything_else(texts, typesetter, degradation)
        else:
            image, text, spans = printed(typesetter.set(texts.hanja(20)), degradation)
        for character, edges in zip(text.replace(" ", ""), spans.tolist(), strict=True):
            left, right = (edge + random.gauss(0, _EDGE_ERROR) for edge in edges)
            yield square(image, left, right), _CODES[character]


def _anything_else(texts: Texts, typesetter: Typesetter, degradation: Degradation) -> LineSample:
    """Above all text that is upside down: were it read, no page could be turned upright."""
    random = degradation.random
    kind = random.random()
    said = "".join(random.choices(_KANA_AND_GREEK, k=20)) if kind < 0.15 else texts.draw(30)
    image, text, spans = printed(typesetter.set(said), degradation)
    if kind < 0.4:
        return LineSample(image, text, spans)
    nothing = UNREADABLE * len(spans)
    if kind < 0.55:
        clutter = degradation.capture(degradation.clutter((48, WIDTH * 3 // 2)), WIDTH)
        return LineSample(clutter, nothing, spans)
    return LineSample(image[::-1, ::-1].copy(), nothing, WIDTH - spans[::-1, ::-1])
