"""The choices that a user has in how ink is read."""

import string
from dataclasses import dataclass
from enum import StrEnum

from recognizer.hangul import is_hangul

PUNCTUATION = ".,?!'\"-~:;()[]/+=*%@#&<>"
ADDRESS_CHARACTERS = string.ascii_lowercase + string.digits + ".@-_/:~?=&#%+"


class Engine(StrEnum):
    FULL = "full"
    STRINGS = "strings"
    """The string engine alone, with its learnt embedding."""
    CLASSIC = "classic"
    """Kwon and Kwon's method alone: no network, embedding or language model."""


class Cursiveness(StrEnum):
    """How many prototypes take part."""

    WEAK = "weak"
    MEDIUM = "medium"
    STRONG = "strong"


class Charset(StrEnum):
    ALL = "all"
    HANGUL = "hangul"
    LATIN = "latin"
    DIGITS = "digits"
    ADDRESS = "address"
    """An e-mail address or a URL."""

    def allows(self, text: str) -> bool:
        match self:
            case Charset.ALL:
                return True
            case Charset.HANGUL:
                return is_hangul(text)
            case Charset.LATIN:
                return text in string.ascii_letters
            case Charset.DIGITS:
                return text in string.digits
            case Charset.ADDRESS:
                return text in ADDRESS_CHARACTERS


@dataclass(frozen=True, kw_only=True)
class Options:
    engine: Engine = Engine.FULL
    cursiveness: Cursiveness = Cursiveness.MEDIUM
    charset: Charset = Charset.ALL
    context: bool = True


DEFAULTS = Options()
