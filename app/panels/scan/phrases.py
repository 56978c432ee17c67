"""Wording that several parts of the scan panels need."""

from pathlib import Path

from app.ui.causes import cause_of
from app.ui.language import tr
from recognizer.errors import FileError


def explain(error: FileError) -> str:
    return f"{Path(error.path).name}: {cause_of(error)}"


def invitation(kind: str) -> tuple[str, str]:
    """The heading of an empty panel, and a line about what it reads."""
    return {
        "print": (
            tr("Read a printed page", "인쇄물 읽기"),
            tr("Books, forms, labels and screenshots.", "책, 서류, 라벨, 화면 캡처를 읽습니다."),
        ),
        "hand": (
            tr("Read handwriting on paper", "종이에 쓴 손글씨 읽기"),
            tr(
                "Korean on plain, ruled or manuscript paper.",
                "백지, 줄 공책, 원고지에 쓴 한글을 읽습니다.",
            ),
        ),
        "digits": (
            tr("Read handwritten numbers", "손으로 쓴 숫자 읽기"),
            tr(
                "Amounts, phone numbers and form fields.",
                "금액, 전화번호, 서식에 적은 숫자를 읽습니다.",
            ),
        ),
    }[kind]


def format_titles() -> dict[str, str]:
    return {
        "text": tr("Text…", "텍스트…"),
        "pdf": tr("Searchable PDF…", "검색되는 PDF…"),
        "csv": tr("CSV for a spreadsheet…", "스프레드시트용 CSV…"),
        "json": tr("JSON…", "JSON…"),
        "hocr": tr("hOCR…", "hOCR…"),
        "alto": tr("ALTO…", "ALTO…"),
    }
