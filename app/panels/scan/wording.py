"""What the three panels say differently, and the causes of errors in Korean."""

from pathlib import Path

from app.language import tr
from recognizer.errors import FileError

# By a phrase of the English cause. Any other cause is shown as it is.
_CAUSES = {
    "the file is empty": "빈 파일입니다",
    "this is not a PNG": "읽을 수 있는 이미지나 PDF가 아니거나, 손상된 파일입니다",
    "the image is damaged": "이미지가 손상되었거나 중간에 잘렸습니다",
    "the PDF is damaged": "PDF가 손상되었습니다",
    "the PDF is locked": "암호가 걸린 PDF입니다. 암호 없이 다시 저장해 주세요",
    "its reader crashed": "읽는 도중에 오류가 났거나 메모리가 부족합니다",
    "not enough memory": "메모리가 부족합니다",
    "megapixels": "이미지가 너무 큽니다 ({})",
    "more pages than": "쪽이 너무 많습니다 ({})",
    "not a font file": "글꼴 파일이 아니거나 손상되었습니다",
    "does not have the digits": "이 글꼴에는 0부터 9까지의 숫자가 없습니다",
    "No such file": "파일이나 폴더가 없습니다",
    "Permission denied": "권한이 없습니다",
    "No space left": "디스크에 빈 공간이 없습니다",
}


def explain(error: FileError) -> str:
    korean = next((text for phrase, text in _CAUSES.items() if phrase in error.cause), "{}")
    return f"{Path(error.path).name}: {tr(error.cause, korean.format(error.cause))}"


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
        "json": "JSON…",
        "hocr": "hOCR…",
        "alto": "ALTO…",
    }
