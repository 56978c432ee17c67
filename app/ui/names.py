"""What the interface calls the engines, the character sets and the parts of a syllable."""

from app.ui.language import tr
from recognizer.hangul import Role
from recognizer.online.options import Charset, Engine


def engine_names() -> dict[str, str]:
    return {
        Engine.FULL.value: tr("Default engine", "기본 엔진"),
        Engine.STRINGS.value: tr("String engine", "기호열 엔진"),
        Engine.CLASSIC.value: tr("Classic engine", "고전 엔진"),
    }


def charset_names() -> dict[str, str]:
    return {
        Charset.ALL.value: tr("Any character", "모든 문자"),
        Charset.HANGUL.value: tr("Hangul only", "한글만"),
        Charset.LATIN.value: tr("Latin only", "영문만"),
        Charset.DIGITS.value: tr("Digits only", "숫자만"),
    }


def role_name(role: Role) -> str:
    return {
        Role.INITIAL: tr("Initial", "초성"),
        Role.MEDIAL: tr("Vowel", "중성"),
        Role.FINAL: tr("Final", "종성"),
        Role.WHOLE: tr("Other", "그 밖"),
    }[role]
