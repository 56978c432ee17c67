import multiprocessing

from tests.paper import PROSE
from tests.scan_files import save_pages


def test_closing_in_mid_scan_leaves_no_process(make_view, qtbot, tmp_path):
    before, view, shares = set(multiprocessing.active_children()), make_view(), []
    view.open_pages.child.progressed.connect(shares.append)
    view.open(save_pages(tmp_path / "book.tif", *[PROSE] * 200, compression="tiff_lzw"))
    qtbot.waitUntil(lambda: view.text() == "\n".join(PROSE), timeout=120_000)
    assert view.busy and shares[-1] <= 1 and 0.5 in shares
    assert set(multiprocessing.active_children()) > before
    view.shut_down()
    assert set(multiprocessing.active_children()) <= before
