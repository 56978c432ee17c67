import errno
import re
from copy import copy

import pytest
from PySide6.QtCore import QLocale

from app.ui.causes import cause_of
from recognizer.errors import ErrorKind, FileError
from recognizer.ink.read import read_ink


@pytest.fixture(autouse=True)
def korean():
    before = QLocale()
    QLocale.setDefault(QLocale("ko"))
    yield
    QLocale.setDefault(before)


@pytest.mark.parametrize("kind", [kind for kind in ErrorKind if kind is not ErrorKind.OTHER])
def test_every_kind_has_korean_words_and_reaches_another_process(kind):
    error = copy(FileError("a.png", "{why}", kind))  # by the protocol that processes use
    assert re.search("[가-힣]", cause_of(error))


def test_the_language_of_the_system_does_not_matter():
    error = FileError.from_os_error("a.png", OSError(errno.EACCES, "Keine Berechtigung"))
    assert cause_of(error) == "권한이 없습니다"


def test_words_quoted_from_a_file_do_not_choose_the_message(tmp_path):
    (path := tmp_path / "a.inkml").write_text('<ink><trace brushRef="model file">1 2</trace></ink>')
    with pytest.raises(FileError) as caught:
        read_ink(path)
    assert cause_of(caught.value).startswith("파일이 손상되었거나")
