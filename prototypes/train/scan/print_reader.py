"""Train the line reader for print: `python -m prototypes.train.scan.print_reader DATA`."""

from collections.abc import Sequence

from prototypes.synthetic.degradation import Degradation, LineSample
from prototypes.synthetic.fonts import FontStyle
from prototypes.synthetic.lines.line_texts import ALPHABET, Texts
from prototypes.synthetic.lines.printed_lines import odd_sample, printed_line
from prototypes.synthetic.lines.typesetting import Typesetter
from prototypes.train import command
from prototypes.train.networks.line import ScanLineNetwork, train

SEED = 1
STEPS = 20_000
BATCH = 16
SHARES = {
    FontStyle.SERIF: 0.38,
    FontStyle.SANS: 0.36,
    FontStyle.TILL: 0.12,
    FontStyle.DISPLAY: 0.07,
    FontStyle.HAND: 0.07,
}


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "print_reader.onnx", STEPS, SEED, arguments)
    texts = Texts(run.data / "text", run.seed, rare=0.25, foreign=0.17)
    typesetter, degradation = Typesetter(run.seed + 1, SHARES), Degradation(run.seed + 2)

    def batch() -> list[LineSample]:
        return [
            odd_sample(printed_line(texts, typesetter, degradation), degradation)
            for _ in range(BATCH)
        ]

    train(ScanLineNetwork(ALPHABET), batch, run)


if __name__ == "__main__":
    main()
