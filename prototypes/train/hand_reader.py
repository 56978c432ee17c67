"""Train the line reader for handwriting: `python -m prototypes.train.hand_reader TEXT_FOLDER`.

It starts from the weights of the shipped reader for print.
"""

import cv2

from prototypes.loaders import shipped
from prototypes.synthetic.degradation import Degradation, Sample
from prototypes.synthetic.fonts import Style
from prototypes.synthetic.line_texts import ALPHABET, Texts
from prototypes.synthetic.printed_lines import Typesetter, odd_sample
from prototypes.synthetic.written_lines import Scribe
from prototypes.train import print_reader
from prototypes.train.networks import line as line_network

CHECKPOINT = print_reader.CHECKPOINT.with_name("hand_reader.pt")
SEED = 11
STEPS = 10_000
SHARES = {Style.HAND: 0.85, Style.SANS: 0.1, Style.SERIF: 0.05}  # forms mix print with writing


def main() -> None:
    arguments = print_reader.parse_arguments(__doc__, STEPS)
    cv2.setNumThreads(1)
    texts = Texts(arguments.texts, SEED, rare=0.28, foreign=0.04)
    degradation = Degradation(SEED + 2)
    scribe = Scribe(texts, Typesetter(SEED + 1, SHARES), degradation)

    def batch() -> list[Sample]:
        return [odd_sample(scribe.line(), degradation) for _ in range(print_reader.BATCH)]

    network = line_network.LineNetwork(ALPHABET)
    line_network.restore(network, shipped.FOLDER / "print_reader.onnx", batch())
    line_network.train(network, batch, line_network.schedule(arguments.steps), CHECKPOINT)
    line_network.export(network, shipped.FOLDER / "hand_reader.onnx")


if __name__ == "__main__":
    main()
