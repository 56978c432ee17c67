import multiprocessing

from tests.paper import PROSE
from tests.scan_files import save_pages


def test_closing_in_mid_scan_leaves_no_process(make_panel, qtbot, tmp_path):
    before, panel, shares = set(multiprocessing.active_children()), make_panel(), []
    panel.open_pages.helper.progressed.connect(shares.append)
    panel.open(save_pages(tmp_path / "book.tif", *[PROSE] * 200, compression="tiff_lzw"))
    qtbot.waitUntil(lambda: panel.text() == "\n".join(PROSE), timeout=120_000)
    assert panel.busy and shares[-1] <= 1 and 0.5 in shares
    assert set(multiprocessing.active_children()) > before
    panel.shut_down()
    assert set(multiprocessing.active_children()) <= before
