"""Wording that several parts of the scan view need."""

from pathlib import Path

from app.ui.causes import cause_of
from app.ui.language import tr
from recognizer.errors import FileError


def explain(error: FileError) -> str:
    return f"{Path(error.path).name}: {cause_of(error)}"


def to_check(count: int) -> str:
    return tr("{:,} to check", "불확실 {:,}곳").format(count)


def not_read(count: int) -> str:
    return tr("{:,} not read", "읽지 못한 곳 {:,}").format(count)


def kind_titles() -> dict[str, str]:
    """The first is the default."""
    return {
        "auto": tr("Any writing", "자동 판별"),
        "print": tr("Print", "인쇄물"),
        "hand": tr("Handwriting", "손글씨"),
        "digits": tr("Handwritten numbers", "손으로 쓴 숫자"),
    }


def engine_titles() -> dict[str, str]:
    return {"full": tr("Default engine", "기본 엔진"), "classic": tr("Classic engine", "고전 엔진")}


def format_titles() -> dict[str, str]:
    return {
        "text": tr("Text…", "텍스트…"),
        "pdf": tr("Searchable PDF…", "검색되는 PDF…"),
        "tables": tr("Tables as CSV…", "표를 CSV로…"),
        "csv": tr("Words as CSV…", "낱말을 CSV로…"),
        "json": tr("JSON…", "JSON…"),
        "hocr": tr("hOCR…", "hOCR…"),
        "alto": tr("ALTO…", "ALTO…"),
    }
