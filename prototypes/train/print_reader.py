"""Train the line reader for print: `python -m prototypes.train.print_reader TEXT_FOLDER`."""

import argparse
from pathlib import Path

import cv2
import torch

from prototypes.loaders import shipped
from prototypes.synthetic.degradation import Degradation, Sample
from prototypes.synthetic.fonts import FETCHED, Style
from prototypes.synthetic.line_texts import ALPHABET, Texts
from prototypes.synthetic.printed_lines import Typesetter, odd_sample, printed_line
from prototypes.train.networks import line as line_network

CHECKPOINT = FETCHED.parent / "print_reader.pt"
SEED = 1
STEPS = 4000
BATCH = 16
SHARES = {Style.SERIF: 0.42, Style.SANS: 0.38, Style.DISPLAY: 0.08, Style.HAND: 0.12}


def parse_arguments(description: str, steps: int) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("texts", type=Path, help="the folder of Korean corpora")
    parser.add_argument("--steps", type=int, default=steps)
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments(__doc__, STEPS)
    cv2.setNumThreads(1)
    torch.manual_seed(SEED)
    texts = Texts(arguments.texts, SEED, rare=0.25, foreign=0.13)
    typesetter, degradation = Typesetter(SEED + 1, SHARES), Degradation(SEED + 2)

    def batch() -> list[Sample]:
        return [
            odd_sample(printed_line(texts, typesetter, degradation), degradation)
            for _ in range(BATCH)
        ]

    network = line_network.LineNetwork(ALPHABET)
    line_network.train(network, batch, line_network.schedule(arguments.steps), CHECKPOINT)
    line_network.export(network, shipped.FOLDER / "print_reader.onnx")


if __name__ == "__main__":
    main()
