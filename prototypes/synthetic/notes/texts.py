"""What the lines say: Korean mixed with English, numbers, code, item marks and formulas."""

import gzip
import lzma
import re
import string
from itertools import accumulate
from pathlib import Path
from random import Random

from prototypes.writer.line import Level, Run
from recognizer.hangul import FINALS, INITIALS, JAMO, MEDIALS, compose
from recognizer.online.lines.alphabet import NOT_TEXT, SIGNS, SYMBOLS

_MOST_WORDS = 400_000  # of any one file, so that no source drowns the others
_ENGLISH_WORDS = 30_000
_ENDINGS = [*FINALS, *"ㄱㄴㄹㅁㅂㅅㅇ" * 3, *[""] * 26]
_PARTICLES = (*"은는이가을를의에와과로", "으로", "에서", "도")
_NUMBERS = (
    "# # ## ## ### #### #.# #.## ##.# #,### ##% ##% #~## (#) #-# #/## #:## "
    "20##.##.## 20##.##.## (#,#) (#,#) ((#,#)) 0.## 0# a A.A.A. A++ ## A# a# #a "
    "###.# ##.### ##,### #,###,### 20##-##-## 20##/#/## ##/## ##.#.## ##:## "
    "010-####-#### 0#-###-#### ##℃ -#℃ ##.#℃ ₩#,### $##"
)
_UNITS = ("", "", "", "", *"년월일원개명장차번주", "kg", "cm")
_ITEM_MARKS = (
    "• • • • - - - - * * : : ⇒ ⇒ ⇒ → → → ↳ ▷ ① ② ③ #. #. #) #) (#) (a) (a) a) #-#. ∴ ※ ☆ ✓ ex) "
    "• • • □ □ □ ☑ ☑ ☑ ○ ○ △"
)
_EMOTICONS = (
    "^^ ^^ ^^ ^^ ^^; ^_^ ^-^ :) >_< ♡ ♡ ♡ ♡ ♡♡ ☆ ~ ~~ "
    "ㅎㅎ ㅎㅎ ㅎㅎㅎ ㅋㅋ ㅋㅋㅋ ㅠㅠ ㅜㅜ ㅇㅇ ㄱㄱ ㄴㄴ"
)
_RARE_SIGNS = SIGNS + "#$%&\\^{}[]|~@" + 2 * "○△□♡@℃☑$\\∴∵≤∂Σθλπ"
_SCHEMES = ("https://", "https://", "http://", "www.", "www.", "https://www.", "")
_DOMAINS = ("com", "com", "com", "net", "org", "kr", "co.kr", "ac.kr", "go.kr", "io", "edu")
_BETWEEN_WORDS = "→→→→⇒⇒⇒::::==++//--<>&~X↑↓×↔*"
_BRACKETS = ("()", "()", "()", "()", "()", "[]", "[]", "<>", '""', "''", "{}")
_CODE = (
    "{}_{}",
    "{}_{}",
    "{}_{}",
    "{}.{}",
    "{0}_{1}_{0}",
    "{}.{}",
    "{}-{}",
    "{}()",
    "{}({})",
    "{}/{}",
    "{}[{}]",
    "{}={}",
    "{}(({}))",
    "{}({},{})",
    "{}.{}({})",
    "{}++",
    "*.{}",
    ".{}",
)
_VARIABLES = "xxxyyzabcnnmkijpqrtuvwfghAABBCDEHLNPRSTVWXYαβδεηθλμπσ"
_OPERATORS = "====+++---×·/<>≤≥≠≈∈±÷|,*→"


class NoteTexts:
    """An endless, seeded source of lines."""

    def __init__(self, folder: Path, seed: int) -> None:
        import wordfreq  # of the `train` extra, which the tests of the writer do without

        self._rng = Random(seed)
        paths = sorted(p for p in folder.rglob("*.txt.[gx]z") if not p.name.startswith("hanja"))
        self._corpora = [words for words in map(_words, paths) if words]
        self._shares = list(accumulate(len(words) ** 0.5 for words in self._corpora))
        listed = wordfreq.top_n_list("en", _ENGLISH_WORDS)
        self._english = [word for word in listed if re.fullmatch("[a-z]+", word)]
        self._commonness = list(accumulate((n + 8) ** -0.75 for n in range(len(self._english))))
        latin = (re.findall("[A-Za-z]{2,}", " ".join(words)) for words in self._corpora)
        self._terms = sorted({term for terms in latin for term in terms}) or self._english

    def draw(self, length: int) -> list[Run]:
        """Return a line of about `length` characters, or one word if that is longer."""
        rng = self._rng
        kind = rng.random()
        if kind < 0.05:
            return self._formula(length)
        if kind < 0.06:
            return [Run(NOT_TEXT)]
        if kind < 0.1:  # as in a column, or in a field of a form
            return [Run(self._address() if kind < 0.07 else self._number())]
        english = rng.choices((0.02, 0.25, 1), (55, 31, 14))[0]
        (corpus,) = rng.choices(self._corpora, cum_weights=self._shares)
        start = rng.randrange(len(corpus))
        runs = [Run(self._filled(rng.choice(_ITEM_MARKS.split())) + " ")] * (rng.random() < 0.25)
        signs = 0.65 if rng.random() < 0.06 else 0.005  # a rare sign needs hundreds of examples too
        while True:
            start += 1
            if rng.random() < 0.015:
                runs += self._formula(rng.randint(1, 5))
                runs.append(Run(rng.choice(("", *_PARTICLES[:8]))))
            elif rng.random() < signs:
                runs.append(Run(rng.choice(_RARE_SIGNS) * rng.choices((1, 2), (12, 1))[0]))
            else:
                word = self._word(corpus[start % len(corpus)], english)
                runs.append(Run(self._punctuated(word)))
            if sum(len(run.text) for run in runs) >= length * (1 + 0.6 * english):
                return runs
            runs.append(Run(" "))

    def _word(self, korean: str, english: float) -> str:
        rng = self._rng
        kind = rng.random()
        if kind > 0.993:
            return self._address()
        if kind > 0.975 and english < 1:
            return rng.choice(("", korean)) + rng.choice(_EMOTICONS.split())
        if kind < 0.045:
            return self._number() + rng.choice(_UNITS)
        if kind < 0.09:
            return rng.choice(_BETWEEN_WORDS)
        if kind < 0.105:
            return rng.choice(rng.choice((SIGNS, SIGNS, SYMBOLS, JAMO, "ㄱㄴㄷㅋㅎㅠ", NOT_TEXT)))
        if rng.random() < english:
            if kind < 0.22:
                word = rng.choice(_CODE).format(self._latin(), self._argument(), self._argument())
            else:
                word = self._latin()
            if english < 1 and rng.random() < 0.5:
                return word + rng.choice((rng.choice(_PARTICLES), korean[-2:]))
            return word
        if kind < 0.15:  # names and slips must be read as they are written
            parts = INITIALS, MEDIALS, _ENDINGS
            return "".join(compose(*map(rng.choice, parts)) for _ in range(rng.randint(1, 3)))
        return korean

    def _argument(self) -> str:
        short = self._filled(self._rng.choice(("a", "A", "#", "#,#")))
        return short if self._rng.random() < 0.25 else self._latin()

    def _number(self) -> str:
        return self._filled(self._rng.choice(_NUMBERS.split()))

    def _address(self) -> str:
        """Return a URL or an e-mail address."""
        rng = self._rng
        name, host, page = (self._latin().lower()[:8] for _ in range(3))
        host += "." + rng.choice(_DOMAINS)
        if rng.random() < 0.5:
            return (
                name + self._filled(rng.choice(("", "", "##", "####", "_a", ".aaa"))) + "@" + host
            )
        path = rng.choice(
            ("", "", f"/{page}", f"/{page}/{name}", f"/{page}?id={rng.randrange(99)}")
        )
        return rng.choice(_SCHEMES) + host + path

    def _latin(self) -> str:
        rng = self._rng
        kind = rng.random()
        if kind < 0.13:
            return "".join(rng.choices(string.ascii_uppercase, k=rng.randint(1, 4)))
        if kind < 0.2:
            return "".join(rng.choices(string.ascii_lowercase, k=rng.randint(1, 4)))
        if kind < 0.35:
            return rng.choice(self._terms)
        (word,) = rng.choices(self._english, cum_weights=self._commonness)
        if kind < 0.365:
            return word + rng.choice("1122345")
        if kind < 0.405:
            return self._latin()[:8] + word.capitalize()
        return rng.choices((word, word.capitalize(), word.upper()), (75, 22, 3))[0]

    def _punctuated(self, word: str) -> str:
        rng = self._rng
        kind = rng.random()
        if kind < 0.07:
            opening, closing = list(rng.choice(_BRACKETS))
            both = opening + word + closing
            inside = f"{word}{opening}{self._latin()}{closing}"
            return rng.choice((both, both, inside, opening + word, word + closing))
        if kind < 0.2 and word[-1].isalnum():
            return word + rng.choice((*",,,,,,,......:::;??!!…↑↓X", "!!", ".."))
        return word

    def _filled(self, pattern: str) -> str:
        if pattern == "ex)":
            return pattern
        pools = {"#": string.digits, "A": string.ascii_uppercase, "a": string.ascii_lowercase}
        return "".join(self._rng.choice(pools.get(c, c)) for c in pattern)

    def _formula(self, length: int) -> list[Run]:
        rng = self._rng
        runs = self._term()
        while sum(len(run.text) for run in runs) < length:
            runs += [Run(rng.choice(("{}", " {} ")).format(rng.choice(_OPERATORS))), *self._term()]
        return [run._replace(formula=True) for run in runs]

    def _term(self) -> list[Run]:
        rng = self._rng

        def atom() -> str:
            return "".join(rng.choices(_VARIABLES + "0112", k=rng.choice((1, 1, 2))))

        kind = rng.random()
        if kind < 0.15:
            over, under = (rng.choice((atom(), f"{atom()}-{atom()}", "∂" + atom())) for _ in "12")
            return [Run(over, level=Level.NUMERATOR), Run("-" + under, level=Level.DENOMINATOR)]
        if kind < 0.42:
            name = rng.choice((*"fgpPPPPEHΣ∫", "log", "ln", "exp", "max", "Var", "", ""))
            opening, closing = list(rng.choice(("()", "()", "()", "[]", "{}", "||")))
            more = [Run(rng.choice("||,,-+=")), Run(atom())] * (rng.random() < 0.4)
            return [Run(name + opening), *self._term(), *more, Run(closing)]
        if kind < 0.8:
            level = rng.choice((Level.SUBSCRIPT, Level.SUPERSCRIPT))
            index = rng.choice((*"001122233iijknnrtT", "-1", "ij", "(i)", "[1]", "n+1"))
            return [Run(atom()), Run(index, level=level)]
        return [Run(atom())]


def _words(path: Path) -> list[str]:
    with (lzma.open if path.suffix == ".xz" else gzip.open)(path, "rt", encoding="utf-8") as file:
        words = file.read(6 * _MOST_WORDS).split()[:_MOST_WORDS]
    known = re.compile(f"[가-힣{re.escape(SYMBOLS)}]{{1,12}}")
    return [word for word in words if known.fullmatch(word)]
