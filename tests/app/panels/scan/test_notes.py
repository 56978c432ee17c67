"""A PDF of pen notes in the scan view."""

import pikepdf
import pypdfium2

from recognizer.scan.results import Box
from tests.app.panels.scan.test_view import correct
from tests.notes_pdf import handwriting, pdf_of, stroked


def test_notes_are_corrected_and_exported_over_the_original(make_view, settle, tmp_path):
    path, output = tmp_path / "공책.pdf", tmp_path / "out.pdf"
    pdf = pdf_of(stroked(handwriting("오늘 회의")))
    pdf.save(path, encryption=pikepdf.Encryption(owner="a"))
    view = make_view("auto")
    view.open(path)
    settle(view)
    assert view.text() == "오늘 회의"

    view.open_pages.choose_region(Box(0, 0, 190, 200))
    settle(view)
    assert view.text() == "오늘"
    view.open_pages.choose_region(None)

    correct(view, "늘", "x")
    view.exporter.export("pdf", output)
    settle(view)
    assert "encrypted" in view.notice.label.text() and not output.exists()
    view.notice.button.click()
    settle(view)
    assert pypdfium2.PdfDocument(output)[0].get_textpage().get_text_range() == "오x 회의"
    with pikepdf.open(output) as exported:
        assert exported.pages[0].Contents[1].read_bytes() == pdf.pages[0].Contents.read_bytes()
