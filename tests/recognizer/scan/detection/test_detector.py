import numpy as np

from prototypes.loaders import shipped
from recognizer.scan.detection import detector
from tests.paper import PROSE, Paper


def test_bands_and_blank_margins_change_no_line(monkeypatch):
    network = shipped.load("text_detector.onnx", detector.TextDetector)
    page = np.pad(Paper(874, 500).write(100, 60, PROSE).image[::2, ::2], 203, constant_values=255)
    whole = network._logits(page)[0, : -(-len(page) // 2), : -(-page.shape[1] // 2)] > 0
    monkeypatch.setattr(detector, "_MOST_PIXELS", 30_000)
    in_bands = network.maps(page).core > 0.5
    assert len([*detector._bands(page)]) > 2
    assert (whole != in_bands).sum() < 0.01 * whole.sum()
    assert not (network.maps(np.full((50, 70, 3), 200, np.uint8)).core > 0.5).any()
