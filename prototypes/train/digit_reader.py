"""Train the default digit engine: `python -m prototypes.train.digit_reader DATA`."""

import argparse
import tempfile
from pathlib import Path

import cv2
import numpy as np
import torch

from prototypes.loaders import shipped
from prototypes.loaders.digits import NETWORK
from prototypes.synthetic.degradation import Sample
from prototypes.synthetic.digits.fields import FieldMaker
from prototypes.synthetic.digits.sources import load_sources
from prototypes.train.networks.line import LineNetwork, export, schedule, train
from recognizer.digits.network import SYMBOLS
from recognizer.scan.recognition.alphabet import Alphabet

SEED = 2001
CHANNELS = (32, 64, 96, 128)
STEPS = 8500
STRIPS, STRIP_WIDTH = 8, 384  # about 150 characters to a batch


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="holds digits/ and ink/")
    data = parser.parse_args().data
    cv2.setNumThreads(1)
    torch.manual_seed(SEED)
    maker = FieldMaker(load_sources(data, np.random.default_rng(SEED)), SEED)
    network = LineNetwork(Alphabet(SYMBOLS, syllables=False), CHANNELS)
    checkpoint = Path(tempfile.gettempdir()) / "heullim-digits.pt"

    def batch() -> list[Sample]:
        return [maker.strip(STRIP_WIDTH) for _ in range(STRIPS)]

    train(network, batch, schedule(STEPS), checkpoint)
    export(network, shipped.FOLDER / NETWORK)


if __name__ == "__main__":
    main()
