"""Why a file could not be used, in the language of the interface."""

from app.ui.language import tr
from recognizer.errors import FileError

# By a phrase of the English cause, which "{}" keeps for its details. Others are shown as they are.
_KOREAN = {
    "internal error": "프로그램 내부에서 오류가 났습니다 ({})",
    "cannot be set aside": "프로필이 손상되었지만 고칠 수 없어 온전한 내용만 씁니다 ({})",
    "No such file": "파일이나 폴더가 없습니다",
    "Permission denied": "권한이 없습니다",
    "Read-only file system": "읽기 전용 디스크입니다",
    "No space left": "디스크에 빈 공간이 없습니다",
    "Is a directory": "파일이 아니라 폴더입니다",
    "not enough memory": "메모리가 부족합니다",
    "the file is empty": "빈 파일입니다",
    "model file": "모델 파일이 없거나 손상되었습니다. 흘림을 다시 설치해 주세요",
    "newer Heullim": "더 새로운 흘림에서 저장한 파일입니다",
    "newer version of Heullim": "더 새로운 흘림에서 만든 프로필이어서 그대로 두었습니다",
    "is set aside as": "프로필이 손상되어 따로 보관하고, 온전한 내용은 복구했습니다 ({})",
    "not an exported profile": "내보낸 프로필이 아니거나 중간에 잘렸습니다",
    "keeps the profile locked": "다른 프로그램이 프로필을 잠그고 있습니다",
    "a profile is a folder": "프로필은 폴더여야 하는데 이것은 파일입니다",
    "declares entities": "엔티티나 기본값을 선언한 XML은 안전하지 않아 읽지 않습니다",
    "not a Heullim document": "흘림 문서가 아니거나 중간에 잘렸습니다",
    "it is not ink": "JSON Lines, InkML, UNIPEN, Xournal++ 형식의 잉크가 아닙니다",
    "this is not a PNG": "읽을 수 있는 이미지나 PDF가 아니거나, 손상된 파일입니다",
    "the image is damaged": "이미지가 손상되었거나 중간에 잘렸습니다",
    "the PDF is damaged": "PDF가 손상되었습니다",
    "the PDF is locked": "암호가 걸린 PDF입니다. 암호 없이 다시 저장해 주세요",
    "its reader crashed": "읽는 도중에 오류가 났거나 메모리가 부족합니다",
    "megapixels": "이미지가 너무 큽니다 ({})",
    "more pages than": "쪽이 너무 많습니다 ({})",
    "not a font file": "글꼴 파일이 아니거나 손상되었습니다",
    "does not have the digits": "이 글꼴에는 0부터 9까지의 숫자가 없습니다",
    "the limit of": "다룰 수 있는 크기를 넘습니다 ({})",
    "NaN": "좌표가 잘못되었습니다 ({})",
    "cut short": "파일이 손상되었거나 중간에 잘렸습니다 ({})",
    "damaged": "파일이 손상되었습니다 ({})",
}


def cause_of(error: FileError) -> str:
    korean = next((text for phrase, text in _KOREAN.items() if phrase in error.cause), "{}")
    return tr("{}", korean).format(error.cause)


def described(error: FileError) -> str:
    return f"{error.path}: {cause_of(error)}"
