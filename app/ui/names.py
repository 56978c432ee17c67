"""What the interface calls the engines, kinds, exports, character sets and graphemes."""

from app.ui.language import tr
from recognizer.hangul import Role
from recognizer.online.options import Charset, Engine


def advanced() -> str:
    """The heading over whatever few people need."""
    return tr("Advanced", "고급")


def engine_names() -> dict[str, str]:
    return {
        Engine.FULL.value: tr("Default engine", "기본 엔진"),
        Engine.STRINGS.value: tr("String engine", "기호열 엔진"),
        Engine.CLASSIC.value: tr("Classic engine", "고전 엔진"),
    }


def kind_names() -> dict[str, str]:
    return {
        "auto": tr("Any writing", "자동 판별"),
        "print": tr("Print", "인쇄물"),
        "hand": tr("Handwriting", "손글씨"),
        "digits": tr("Handwritten numbers", "손으로 쓴 숫자"),
    }


def export_names() -> dict[str, str]:
    return {
        "text": tr("Text…", "텍스트…"),
        "markdown": tr("Markdown…", "마크다운…"),
        "pdf": tr("Searchable PDF…", "검색되는 PDF…"),
        "png": tr("This page as PNG…", "이 쪽을 PNG로…"),
        "tables": tr("Tables as CSV…", "표를 CSV로…"),
        "csv": tr("Words as CSV…", "낱말을 CSV로…"),
        "inkml": "InkML…",
        "jsonl": "JSON Lines…",
        "json": "JSON…",
        "hocr": "hOCR…",
        "alto": "ALTO…",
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
