"""Train the line reader for handwriting: `python -m prototypes.train.hand_reader DATA`."""

from collections.abc import Sequence

from prototypes.synthetic.degradation import Degradation, Sample
from prototypes.synthetic.fonts import Style
from prototypes.synthetic.line_texts import ALPHABET, Texts
from prototypes.synthetic.printed_lines import Typesetter, odd_sample
from prototypes.synthetic.written_lines import Scribe
from prototypes.train import command
from prototypes.train.networks.line import LineNetwork, train

SEED = 11
STEPS = 10_000
BATCH = 16
SHARES = {Style.HAND: 0.85, Style.SANS: 0.1, Style.SERIF: 0.05}  # forms mix print with writing


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "hand_reader.onnx", STEPS, SEED, arguments)
    texts = Texts(run.data / "text", run.seed, rare=0.28, foreign=0.04)
    degradation = Degradation(run.seed + 2)
    scribe = Scribe(texts, Typesetter(run.seed + 1, SHARES), degradation)

    def batch() -> list[Sample]:
        return [odd_sample(scribe.line(), degradation) for _ in range(BATCH)]

    train(LineNetwork(ALPHABET), batch, run)


if __name__ == "__main__":
    main()
