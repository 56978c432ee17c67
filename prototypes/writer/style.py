"""The habits that make one imaginary writer differ from the next."""

import math
import random

from prototypes.writer.forms import Form, Frame, forms_of

_STEADINESS = 0.7  # the share of a measure that is habit; the rest varies between characters
_EXCESS = 0.3  # how often a measure is exaggerated: someone always writes past the usual range
_OTHER_FORM = 0.12  # how often a writer departs from their usual form
_ON_TABLET = {  # the least and the most by which a measure is multiplied
    "side height": (0.6, 1.1),
    "side width": (0.7, 1.15),
    "top height": (0.7, 1.1),
    "size of ㅇ": (0.55, 1.1),
    "bar": (0.8, 1.35),
    "lower stem": (0.6, 1.6),
    "upper stem": (0.5, 1.1),
    "closed stem": (0.9, 1.3),
    "stem gap": (0.4, 1.3),
    "joining": (0.8, 1.8),
    "overlap": (0.8, 1.25),
    "freedom": (0.5, 1),
    "climb": (0.2, 1),
    "trail": (0, 0.8),
}
_LOW = {  # the same, for a hand whose consonants fill the height of its stems
    "side height": (1.1, 1.7),
    "side width": (0.9, 1.35),
    "side drop": (0.85, 1.1),
    "stem gap": (0.6, 1.5),
    "closed stem": (0.65, 1),
    "lower stem": (0.5, 1),
    "upper stem": (0.5, 1),
    "top width": (1, 1.3),
    "bar": (0.65, 1),
    "joining": (0.1, 1.2),
    "overlap": (0.4, 1),
    "freedom": (0.5, 1),
    "climb": (0.1, 0.8),
    "trail": (0, 1.3),
}
_TALL = _ON_TABLET | {  # and for one whose consonants are lost beside them
    "side height": (0.4, 0.75),
    "side width": (0.6, 1),
    "top width": (0.65, 1),
    "final width": (0.65, 1),
    "lower stem": (1, 2),
    "stem gap": (0.2, 0.9),
    "joining": (0.5, 1.6),
}
_WITH_MOUSE = {  # the same, for measures that go astray in one character
    "side height": (0.6, 2),
    "top height": (0.7, 1.4),
    "corner height": (0.7, 1.6),
    "final height": (0.6, 1.7),
    "final width": (0.7, 1.6),
    "closed stem": (0.8, 1.5),
    "lower stem": (0.5, 2),
    "upper stem": (0.5, 1.4),
    "bar": (0.8, 1.4),
    "bar gap": (0, 1.6),
    "stem past bar": (-1, 2),
    "carelessness": (0.4, 1.4),
    **{f"width of {vowel}": (0.35, 1.6) for vowel in "ㅏㅑㅓㅕㅐㅒㅔㅖ"},
}
_ASTRAY = 0.35  # how often each of them does


class Style:
    """Draws each habit when it is first needed, and keeps to it."""

    def __init__(self, seed: int, cursiveness: float | None = None) -> None:
        self.rng = random.Random(seed)
        self.cursiveness = self.rng.random() if cursiveness is None else cursiveness
        self._leanings: dict[str, float] = {}
        self._forms: dict[tuple[str, str], Form] = {}

    def between(self, habit: str, low: float, high: float) -> float:
        """Return this writer's measure for a habit; values near the middle are commonest."""
        leaning = self._leanings.get(habit)
        if leaning is None:
            leaning = self._leanings[habit] = self.rng.random()
        share = _STEADINESS * leaning + (1 - _STEADINESS) * self.rng.random()
        if self.does(_EXCESS):
            share += (share - 0.5) / 2
        return low + (high - low) * share

    def noise(self, spread: float) -> float:
        return self.rng.gauss(0, spread)

    def does(self, probability: float) -> bool:
        return self.rng.random() < probability

    def form(self, grapheme: str, place: str) -> Form:
        usual = self._forms.get((grapheme, place))
        if usual is not None and not self.does(_OTHER_FORM):
            return usual
        forms = forms_of(grapheme, place)
        liking = self._liking()
        (form,) = self.rng.choices(forms, [form.weight * liking[form.hand] for form in forms])
        self._forms.setdefault((grapheme, place), form)
        return form

    def frame(self, frame: Frame, inset: bool) -> Frame:
        """Return where a grapheme really goes, given where the layout wants it."""
        return frame

    def shear(self) -> tuple[float, float]:
        """Return how each grapheme leans and climbs within its frame."""
        return 0, 0

    def trail(self) -> float:
        """Return how far a final rides up and to the right, where the vowel's stem ended."""
        return 0

    def bow(self) -> float:
        """Return how far downstrokes bulge to the left, as a share of their length."""
        return 0

    def _liking(self) -> dict[str, float]:
        pace = self.cursiveness
        others = dict.fromkeys(("paper", "sheet", "tablet", "low", "script", "mouse"), 0.0)
        return {"neat": 1.6 - 1.3 * pace, "any": 1, "fast": 2 * pace} | others


class OnPaper(Style):
    """With no grid to keep it in order, a hand climbs, crowds its graphemes and abbreviates."""

    def frame(self, frame: Frame, inset: bool) -> Frame:
        freedom = self.between("freedom", 0.02, 0.13) * (1.5 if inset else 1)
        width, height = (side * math.exp(self.noise(freedom)) for side in frame[2:])
        left = frame.left + (frame.width - width) / 2 + self.noise(0.4 * freedom * min(width, 0.4))
        top = frame.top + (frame.height - height) / 2 + self.noise(0.6 * freedom * min(height, 0.4))
        return Frame(left, top, width, height)

    def shear(self) -> tuple[float, float]:
        climb = self.between("climb", -0.1, 0.3 + 0.3 * self.cursiveness)
        return -self.between("lean", -0.15, 0.22), -climb * abs(climb) / 0.5

    def trail(self) -> float:
        return max(0, self.between("trail", -0.55, 0.25 + 0.25 * self.cursiveness))

    def _liking(self) -> dict[str, float]:
        return super()._liking() | {"paper": 0.5 + 1.5 * self.cursiveness}


class OnSheet(OnPaper):
    """Syllables written one by one, as in the boxes of a form."""

    def _liking(self) -> dict[str, float]:
        liking = super()._liking()
        return liking | {"sheet": liking["paper"]}


class OnTablet(OnPaper):
    """Notes on glass: small consonants beside long stems, more joins, and shortcuts."""

    _SPANS = _ON_TABLET

    def __init__(self, seed: int, cursiveness: float | None = None) -> None:
        super().__init__(seed, cursiveness)
        self._factors = {habit: self.rng.uniform(*span) for habit, span in self._SPANS.items()}

    def between(self, habit: str, low: float, high: float) -> float:
        return super().between(habit, low, high) * self._factors.get(habit, 1)

    def _liking(self) -> dict[str, float]:
        return super()._liking() | {"paper": 0.5, "tablet": 0.3 + 2.2 * self.cursiveness}


class LowAndWide(OnTablet):
    """Short, bowed stems beside large consonants. Its syllables look like rows of Latin letters."""

    _SPANS = _LOW

    def bow(self) -> float:
        return self.between("bow", -0.03, 0.17)

    def _liking(self) -> dict[str, float]:
        return super()._liking() | {"tablet": 1.2 * self.cursiveness, "low": 1}


class TallAndNarrow(OnTablet):
    """Long stems with small consonants, in syllables that reach into one another."""

    _SPANS = _TALL


class Joined(Style):
    """Latin letters as Western schools join them."""

    def _liking(self) -> dict[str, float]:
        return super()._liking() | {"neat": 0.2, "any": 0.2, "fast": 0.5, "script": 2}


class WithMouse(OnPaper):
    """Print style with poor control: parts out of proportion, and forms that a pen seldom takes."""

    def between(self, habit: str, low: float, high: float) -> float:
        measure = super().between(habit, low, high) * (0.5 if habit == "freedom" else 1)
        if habit in _WITH_MOUSE and self.does(_ASTRAY):
            return measure * self.rng.uniform(*_WITH_MOUSE[habit])
        return measure

    def shear(self) -> tuple[float, float]:
        return 0, 0

    def trail(self) -> float:
        return 0

    def _liking(self) -> dict[str, float]:
        return super()._liking() | {"paper": 0, "fast": 0.2, "mouse": 1.2}


class Textbook(Style):
    """No habits at all: every measure is the middle one, and every form the first."""

    def __init__(self) -> None:
        super().__init__(seed=0, cursiveness=0)

    def between(self, habit: str, low: float, high: float) -> float:
        return (low + high) / 2

    def noise(self, spread: float) -> float:
        return 0

    def does(self, probability: float) -> bool:
        return False

    def form(self, grapheme: str, place: str) -> Form:
        return forms_of(grapheme, place)[0]
