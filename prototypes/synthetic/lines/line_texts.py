"""What the training lines say: real sentences, mixed with all that real sentences seldom hold."""

import gzip
import lzma
import re
import string
import unicodedata
from collections import Counter
from itertools import accumulate
from pathlib import Path
from pydoc_data.topics import topics
from random import Random

from recognizer import hangul
from recognizer.confidence import UNREADABLE
from recognizer.scan.recognition.alphabet import Alphabet

_BRACKETS = ("()", "[]", "{}", "<>", "“”", "‘’", '""', "''", "《》", "「」", "『』", "【】", "≪≫")
_COUNTERS = "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳㉠㉡㉢㉣㉤㉥㉦㉮㉯㉰㉱㉲ⓐⓑⓒⓓⓔⅠⅡⅢⅣ"
_BULLETS = "※○●◎□■△▲▼◇◆☆★▶•→☑✓☎♥▷"
_SIGNS = "·…←↑↓↔°℃±×÷₩≤≥㈜€¥≠⇒"
_ASCII = string.digits + string.ascii_letters + string.punctuation
_SYMBOLS = _ASCII + hangul.JAMO + "".join(_BRACKETS) + _COUNTERS + _BULLETS + _SIGNS + "²³"
ALPHABET = Alphabet("".join(dict.fromkeys(_SYMBOLS + UNREADABLE)))
LEADER = "\t"
"""A row of dots or dashes that leads the eye to a number. It is read as a space."""

WORD_LIST = Path("/usr/share/dict/american-english")
# In these patterns # is a digit, and A and a are letters.
_NUMBERS = """
    # ## ### #### #.# #.# ##.# ##.## 0.## #.#% ##.#% (#.#%) ##% #,### ##,### ###,### #,###,###
    -# -## -#.# -#,### +# +#.# ±# #~## (#) #) ##. #/## ##:## 20## 19## 20##.##.##. 20##-0#-##
    0#-###-#### 010-####-#### ####-##**-**** #×## $## ₩#,### ##℃
    A# Aa Aa=## AA##-## a# #a ##aa A=##-a
"""
_UNITS = (*[""] * 14, *"년월일원원개명호조항시분회번층세억만", "kg", "cm", "ml", "km", "g", "L")
_LINKS = "→→→→⇒←↔~~--/×÷:=+±<>≤≥·"  # what joins two numbers or two words
_UNIT_SIGNS = "㎡㎡㎥㎏㎎㎖㎝㎜㎞"
_ADDRESSES = (
    "www.{}.com/{}",
    "https://{}.org/{}",
    "http://{}.kr/?{}=1",
    "{}@{}.co.kr",
    "{}_{}",
    "{}-{}",
    "{}-{}",
    "{}/{}",
)
_RAISED = str.maketrans("0123456789)", "⁰¹²³⁴⁵⁶⁷⁸⁹⁾")


def _in_korean_standard(first_row: int, last_row: int) -> str:
    codes = ((row, cell) for row in range(first_row, last_row + 1) for cell in range(0xA1, 0xFF))
    return "".join(bytes(code).decode("euc-kr") for code in codes)


COMMON_SYLLABLES = _in_korean_standard(0xB0, 0xC8)
# The standard lists a Hanja once for each of its readings.
HANJA = "".join(sorted(set(unicodedata.normalize("NFC", _in_korean_standard(0xCA, 0xFD)))))


class Texts:
    """An endless source of short texts. `rare` is the share made of syllables drawn at random."""

    def __init__(self, folder: Path, seed: int, rare: float, foreign: float) -> None:
        self.random = Random(seed)
        self._rare, self._foreign = rare, foreign
        self._formal = _words(folder, "klue", "ud-gsd", "constitution")
        self._casual = _words(folder, "everyday", "reviews")
        self._prose = re.findall(r"\b[A-Za-z][a-z]*\b[,.]?(?= )", " ".join(topics.values()))
        self._english = re.findall(r"(?m)^[A-Za-z]+(?:'s)?$", WORD_LIST.read_text("utf-8"))
        uses = Counter(lzma.decompress((folder / "more" / "hanja.txt.xz").read_bytes()).decode())
        self._hanja_odds = list(accumulate((uses[c] + 3) ** 0.5 for c in HANJA))

    def draw(self, length: int) -> str:
        """Return at least `length` characters."""
        rand = self.random.random
        kind = rand()
        corpus = self._formal if rand() < 0.7 else self._casual
        start = self.random.randrange(len(corpus) - length)
        words: list[str] = []
        while sum(map(len, words)) + len(words) <= length:
            if rand() < self._foreign:
                word = self._oddity(corpus[start + len(words)])
            elif kind > 1 - self._foreign / 2:
                word = self._table_cell(corpus[start + len(words)])
            elif kind < self._foreign:
                word = self._english_word()
            elif kind < self._foreign + self._rare:
                word = self._random_syllables()
            else:
                word = corpus[start + len(words)]
            words.append(self._punctuated(word))
        if rand() < self._foreign:
            words.insert(0, self._item_mark())
        return " ".join(words)

    def word(self) -> str:
        return self.random.choice(self._formal)

    def hanja(self, count: int) -> str:
        """Those that are in many words come more often."""
        return "".join(self.random.choices(HANJA, cum_weights=self._hanja_odds, k=count))

    def _number(self) -> str:
        """Return a number, or now and then a range, a change or a sum."""
        if self.random.random() < 0.2:
            return self._lone_number() + self._link() + self._lone_number()
        return self._lone_number()

    def _link(self) -> str:
        return self.random.choice(("{}", "{}", " {} ")).format(self.random.choice(_LINKS))

    def _lone_number(self) -> str:
        choice, rand = self.random.choice, self.random.random
        digits = string.digits + choice(("", "", "0" * 9, "1" * 5))  # round, or crowded by 1s
        pools = {"#": digits, "A": string.ascii_uppercase, "a": string.ascii_lowercase}
        number = "".join(choice(pools.get(c, c)) for c in choice(_NUMBERS.split()))
        return number + choice(_UNIT_SIGNS if rand() < 0.1 else _UNITS)

    def _table_cell(self, word: str) -> str:
        """What receipts and forms hold: numbers, spaced-out labels and boxes to tick."""
        choice = self.random.choice
        others = word, " ".join(word[:3]), f"*{word}", f"[{word}]", f"{choice('□□☑')} {word}"
        return self._number() if self.random.random() < 0.55 else choice(others)

    def _random_syllables(self) -> str:
        pool = COMMON_SYLLABLES if self.random.random() < 0.75 else hangul.SYLLABLES
        return "".join(self.random.choices(pool, k=self.random.randint(1, 6)))

    def _item_mark(self) -> str:
        choice = self.random.choice
        counted = choice(choice(("ㄱㄴㄷㄹㅁ", "가나다라마", string.digits))) + choice(".,):")
        return choice((counted, counted, choice(_COUNTERS[:5]), choice(_BULLETS), choice("○○-·*")))

    def _english_word(self) -> str:
        word = self.random.choice(self._prose if self.random.random() < 0.55 else self._english)
        return self.random.choices((word, word.capitalize(), word.upper()), (8, 1.5, 1))[0]

    def _oddity(self, word: str) -> str:
        choice, choices = self.random.choice, self.random.choices
        kind = self.random.random()
        if kind < 0.32:
            return self._number()
        if kind < 0.44:
            capitals = "".join(choices(string.ascii_uppercase, k=self.random.randint(1, 4)))
            latin = choice((capitals, self._english_word()))
            return choice((latin, latin + word[-1], f"{word}({latin})"))
        if kind < 0.52:
            return choice(choice((_COUNTERS[:5], _COUNTERS, _COUNTERS, "⑴⑵⑶⑷⑸ⅠⅡⅢⅣ")))
        if kind < 0.65:
            return choice(choice((_BULLETS, _SIGNS, "-:*/=~|&+○"))) + choice(("", "", word))
        if kind < 0.73:
            jamo = choice(choice(("ㄱㄴㄷㄹㅁ", hangul.INITIALS, hangul.JAMO)))
            return choice(("{}", "{}.", "{},", "{}:", "({})", "{0}{0}")).format(jamo)
        if kind < 0.76:
            return word + f"{self.random.randint(1, 15)}{choice(('', ')', ')'))}".translate(_RAISED)
        if kind < 0.88:
            hanja = self.hanja(self.random.randint(1, 4))
            return choice((hanja, hanja + word[-1], f"{word[:2]}({hanja})"))
        if kind < 0.94:
            first, second = choices(self._english, k=2)
            return choice(_ADDRESSES).format(first, second)
        return "".join(choices(_ASCII, k=self.random.randint(1, 5)))

    def _punctuated(self, word: str) -> str:
        choice, kind = self.random.choice, self.random.random()
        if kind < 0.04:
            opening, closing = list(choice(("()", "“”", "‘’", *_BRACKETS)))
            cut = choice((len(word), self.random.randint(1, len(word))))
            return opening + word[:cut] + closing + word[cut:]
        if kind < 0.10 and word[-1].isalnum():
            return word + choice((*",,,,...::;?!…", ".”", ".’", "?”"))
        if kind < 0.12:
            return word + choice("···-/(~") + choice(self._formal)
        if kind < 0.13:
            return word + self._link() + choice(self._formal)
        return word


def _words(folder: Path, *names: str) -> list[str]:
    text = " ".join(gzip.decompress((folder / f"{n}.txt.gz").read_bytes()).decode() for n in names)
    known = re.compile(f"[가-힣{re.escape(ALPHABET.symbols)}]{{1,12}}")
    return [word for word in text.split() if known.fullmatch(word)]
