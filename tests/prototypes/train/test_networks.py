"""Each network trains for a few steps, through to a file that the product loads and reads with."""

from importlib import import_module
from pathlib import Path

import pytest

from prototypes.pen import load_recognizer
from prototypes.scanning import load_line_reader, load_page_reader
from recognizer.ink.model import Character
from recognizer.online.network.classifier import INDEX
from recognizer.scan.load import sheets
from recognizer.sheet import Sheet
from tests.ink import textbook
from tests.paper import PROSE, page_of

pytestmark = pytest.mark.training


def train(name, data, model, *flags):
    before = model.read_bytes()
    main = import_module(f"prototypes.train.{name}").main
    main([str(data), "--steps", "2", "--output", str(model), *map(str, flags)])
    assert model.read_bytes() != before


def read(kind, text, engine="full"):
    return " ".join(word.text for word in load_line_reader(kind, engine).read(page_of(text)))


@pytest.mark.parametrize(
    ("name", "file", "kind", "text"),
    [
        ("scan.print_reader", "print_reader.onnx", "print", "바람이 분다"),
        ("scan.hand_reader", "hand_reader.onnx", "hand", "바람이 분다"),
        ("scan.syllable_classifier", "hand_syllables.onnx", "hand", "바람이 분다"),
        ("scan.digit_reader", "digits.onnx", "digits", "2048"),
    ],
)
def test_training_on_from_a_shipped_network_keeps_its_skill(name, file, kind, text, data, models):
    train(name, data, models / file, "--start", models / file)
    assert read(kind, text) == text


def test_the_hanja_classifier(data, models):
    train("scan.hanja_classifier", data, models / "hanja.onnx", "--start", models / "hanja.onnx")
    (sheet,) = sheets(Path(__file__).parents[2] / "recognizer/scan/samples/hanja.png")
    assert "韓國" in load_page_reader("print").read(sheet).text


def test_the_text_detector(data, models):
    train(
        "scan.text_detector",
        data,
        models / "text_detector.onnx",
        "--start",
        models / "text_detector.onnx",
    )
    assert load_page_reader().read(Sheet(page_of(PROSE))).text.splitlines() == PROSE


def test_the_pen_network(data, models):
    train("pen_network", data, models / "pen.onnx")
    reading = load_recognizer().read(Character.of(textbook("한").strokes))
    assert "한" in [candidate.text for candidate in reading.candidates]


def test_training_on_from_the_shipped_pen_network_keeps_its_skill(data, models):
    train("pen_network", data, models / "pen.onnx", "--start", models / "pen.onnx")
    (prediction,) = load_recognizer().network.predict([textbook("흘").strokes])
    assert prediction.costs[INDEX["흘"]] < 0.5


def test_the_digit_perceptrons(data, models, monkeypatch):
    monkeypatch.setattr("prototypes.train.scan.digit_perceptrons.LONE_DIGITS", 50)
    monkeypatch.setattr("prototypes.train.scan.digit_perceptrons.STRINGS", 5)
    train("scan.digit_perceptrons", data, models / "digit-perceptrons.npz", "--steps", 200)
    assert read("digits", "2048", "classic") == "2048"


def test_a_stopped_run_goes_on_from_its_checkpoint(tmp_path):
    import torch

    from prototypes.train import loop

    def run(*stretches):
        for steps in stretches:
            loop.prepare(seed=0)
            network = torch.nn.Linear(3, 3)
            losses = (network(torch.eye(3)).square().sum() for _ in range(steps))
            checkpoint = tmp_path / f"{len(stretches)}.pt"
            loop.train(network, losses, loop.Schedule(300), [network.weight], checkpoint)
        return network.weight

    assert torch.equal(run(300), run(260, 50))


def test_the_classic_print_engine(data, models, monkeypatch):
    from prototypes.train.scan import classic_print

    text = "바람이 분다"
    few = classic_print.SYMBOLS + text.replace(" ", "")
    monkeypatch.setattr(classic_print, "CHARACTERS", few)
    monkeypatch.setattr(classic_print, "FAMILIES", classic_print.FAMILIES[:1])
    monkeypatch.setattr(classic_print, "SYMBOL_ROUNDS", 2)
    monkeypatch.setattr(classic_print, "PRIOR_LINES", 200)
    classic_print.main([str(data), "--output", str(models / "classic-print.npz")])
    assert read("print", text, "classic") == text
    assert "강" not in read("print", "강물", "classic")
