"""Train the default digit engine: `python -m prototypes.train.scan.digit_reader DATA`."""

from collections.abc import Sequence

import numpy as np

from prototypes.loaders.digits import NETWORK
from prototypes.synthetic.degradation import LineSample
from prototypes.synthetic.digits.fields import FieldMaker
from prototypes.synthetic.digits.sources import load_sources
from prototypes.train import command
from prototypes.train.networks.line import ScanLineNetwork, train
from recognizer.digits.network import SYMBOLS
from recognizer.scan.recognition.alphabet import Alphabet

SEED = 2001
CHANNELS = (32, 64, 96, 128)
STEPS = 8500
STRIPS, STRIP_WIDTH = 8, 384  # about 150 characters to a batch


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, NETWORK, STEPS, SEED, arguments)
    maker = FieldMaker(load_sources(run.data, np.random.default_rng(run.seed)), run.seed)

    def batch() -> list[LineSample]:
        return [maker.strip(STRIP_WIDTH) for _ in range(STRIPS)]

    network = ScanLineNetwork(Alphabet(SYMBOLS, syllables=False), CHANNELS)
    train(network, batch, run, quantize=False)


if __name__ == "__main__":
    main()
