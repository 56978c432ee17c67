"""Every engine stays above its floor, and the floors are tight enough to catch real harm."""

import numpy as np
import pytest

from prototypes.loaders import shipped
from tests.accuracy.measures import MEASURES, floor

WEIGHTS = 7, 5, 9  # the fields of ONNX's protocol buffers: graph, initializer, raw data


def varint(data, at):
    value = shift = 0
    while True:
        value |= (data[at] & 127) << shift
        at, shift = at + 1, shift + 7
        if data[at - 1] < 128:
            return value, at


def fields(message, path):
    """Yield a view of each field that lies at `path` in a message."""
    at = 0
    while at < len(message):
        key, at = varint(message, at)
        size, at = varint(message, at) if key & 7 in (0, 2) else (8 if key & 7 == 1 else 4, at)
        if key == path[0] << 3 | 2:
            field = message[at : at + size]
            yield from fields(field, path[1:]) if path[1:] else [field]
        at += size if key & 7 else 0


def damaged(model, share=0.2):
    """Set a share of the weights to zero. The network still loads and runs."""
    model, random = bytearray(model), np.random.default_rng(0)
    for tensor in fields(memoryview(model), WEIGHTS):
        if len(tensor) > 4000:  # smaller ones are shapes, scales and biases
            words = np.frombuffer(tensor, np.uint32, len(tensor) // 4)
            words[random.random(len(words)) < share] = 0
    return bytes(model)


@pytest.mark.parametrize("name", MEASURES)
def test_accuracy_stays_above_its_floor(name):
    assert MEASURES[name]() >= floor(name)


@pytest.mark.parametrize("name", ["cells", "print", "paper", "digits", "auto"])
def test_damaged_networks_fall_below_it(name, monkeypatch):
    def load(file, parse, load=shipped.load):
        return load(file, lambda model: parse(damaged(model) if file.endswith(".onnx") else model))

    monkeypatch.setattr(shipped, "load", load)
    assert MEASURES[name]() < floor(name)


def test_reading_without_the_language_model_falls_below_it():
    assert MEASURES["cells"](context=False) < floor("cells")
