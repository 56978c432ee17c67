"""Why a file could not be used, in the language of the interface."""

from pathlib import Path

from app.ui.language import tr
from recognizer.errors import ErrorKind, FileError

# "{}" keeps the English cause, where that holds details such as a line number or a limit.
_KOREAN = {
    ErrorKind.OTHER: "{}",
    ErrorKind.INTERNAL: "프로그램 내부에서 오류가 났습니다 ({})",
    ErrorKind.OUT_OF_MEMORY: "메모리가 부족합니다",
    ErrorKind.CRASHED: "읽는 도중에 오류가 났거나 메모리가 부족합니다",
    ErrorKind.BAD_MODEL: "모델 파일이 없거나 손상되었습니다. 흘림을 다시 설치해 주세요",
    ErrorKind.MISSING: "파일이나 폴더가 없습니다",
    ErrorKind.DENIED: "권한이 없습니다",
    ErrorKind.READ_ONLY: "읽기 전용 디스크입니다",
    ErrorKind.DISK_FULL: "디스크에 빈 공간이 없습니다",
    ErrorKind.IS_FOLDER: "파일이 아니라 폴더입니다",
    ErrorKind.NOT_FOLDER: "폴더가 있어야 할 자리에 파일이 있습니다",
    ErrorKind.EMPTY: "빈 파일입니다",
    ErrorKind.DAMAGED: "파일이 손상되었거나 중간에 잘렸습니다 ({})",
    ErrorKind.BAD_RECORD: "손상된 부분은 빼고 나머지를 읽었습니다 ({})",
    ErrorKind.TOO_LARGE: "다룰 수 있는 크기를 넘습니다 ({})",
    ErrorKind.TOO_NEW: "더 새로운 흘림에서 저장한 파일이어서 그대로 두었습니다",
    ErrorKind.UNSUPPORTED: "흘림이 읽지 못하는 방식으로 저장되었습니다 ({})",
    ErrorKind.PASSWORD: "암호가 걸린 PDF입니다. 암호 없이 다시 저장해 주세요",
    ErrorKind.UNSAFE_XML: "엔티티나 기본값을 선언한 XML은 안전하지 않아 읽지 않습니다",
    ErrorKind.UNKNOWN_FORMAT: "흘림이 열 수 있는 형식이 아니거나, 손상된 파일입니다",
    ErrorKind.NO_BACKGROUND: "공책에 쓰인 PDF나 그림을 찾거나 읽을 수 없어서 빼고 열었습니다",
    ErrorKind.NOT_DOCUMENT: "흘림 문서가 아니거나 중간에 잘렸습니다",
    ErrorKind.NOT_PROFILE: "내보낸 프로필이 아니거나 중간에 잘렸습니다",
    ErrorKind.NOT_FONT: "글꼴 파일이 아니거나 손상되었습니다",
    ErrorKind.NO_DIGITS: "이 글꼴에는 0부터 9까지의 숫자가 없습니다",
    ErrorKind.NO_STROKES: "펜으로 쓴 획이 없는 파일입니다. 사진과 인쇄물은 스캔으로 읽으세요",
    ErrorKind.NOTHING_SURE: "배울 만큼 확실하게 읽은 손글씨가 없습니다",
    ErrorKind.NO_TABLES: "표가 없어서 파일을 만들지 않았습니다",
    ErrorKind.NO_TEXT: "텍스트가 없어서 파일을 만들지 않았습니다",
    ErrorKind.NO_INK: "펜으로 쓴 획이 없어서 파일을 만들지 않았습니다",
    ErrorKind.IS_SOURCE: "원본에는 덮어쓸 수 없습니다. 다른 이름을 골라 주세요",
    ErrorKind.ENCRYPTED: "암호화된 PDF여서, 텍스트를 넣으면 암호와 권한 설정이 사라집니다",
    ErrorKind.SIGNED: "전자 서명된 PDF여서, 텍스트를 넣으면 서명이 무효가 됩니다",
    ErrorKind.CHANGED: "파일을 연 뒤에 내용이 바뀌었습니다",
    ErrorKind.GOODNOTES: "Goodnotes 전용 파일입니다. 앱의 공유 및 내보내기에서 PDF로 내보내 주세요",
    ErrorKind.NOTABILITY: "Notability 전용 파일입니다. 앱의 공유 메뉴에서 PDF로 내보내 주세요",
    ErrorKind.SUPERNOTE: "Supernote 전용 파일입니다. 기기의 내보내기에서 벡터 PDF로 저장해 주세요",
    ErrorKind.ONENOTE: "OneNote 전용 파일입니다. 파일 > 내보내기에서 PDF로 저장해 주세요",
    ErrorKind.PROFILE_LOCKED: "다른 프로그램이 프로필을 잠그고 있습니다",
    ErrorKind.PROFILE_MENDED: "프로필이 손상되어 따로 보관하고, 온전한 내용은 복구했습니다 ({})",
    ErrorKind.PROFILE_RESTORED: "프로필 파일이 없어져 예비 사본에서 복구했습니다 ({})",
    ErrorKind.PROFILE_NOT_MENDED: "프로필이 손상되었지만 고칠 수 없어 온전한 내용만 씁니다 ({})",
}


def cause_of(error: FileError) -> str:
    return tr("{}", _KOREAN[error.kind]).format(error.cause)


def described(error: FileError) -> str:
    return f"{error.path}: {cause_of(error)}"


def explain(error: FileError) -> str:
    """The same, where there is no room for the file's folder."""
    return f"{Path(error.path).name}: {cause_of(error)}"
