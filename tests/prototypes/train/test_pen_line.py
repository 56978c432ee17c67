import pytest

from prototypes.pen import load_recognizer
from tests.ink import free_line, text_of, textbook

pytestmark = pytest.mark.training


def test_training_on_from_the_shipped_line_network_keeps_its_skill(data, models):
    from prototypes.train.pen_line import main

    model = models / "pen_line.onnx"
    before = model.read_bytes()
    main([str(data), "--steps", "2", "--start", str(model), "--output", str(model)])
    assert model.read_bytes() != before
    line = free_line(map(textbook, "바람이 분다"))
    assert text_of(load_recognizer().read_record(line)) == "바람이 분다"
