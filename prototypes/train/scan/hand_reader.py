"""Train the line reader for handwriting: `python -m prototypes.train.scan.hand_reader DATA`."""

from collections.abc import Sequence

from prototypes.synthetic.degradation import Degradation, LineSample
from prototypes.synthetic.fonts import FontStyle, collected_hands
from prototypes.synthetic.lines.line_texts import ALPHABET, Texts
from prototypes.synthetic.lines.printed_lines import odd_sample
from prototypes.synthetic.lines.typesetting import Typesetter
from prototypes.synthetic.lines.written_lines import Scribe
from prototypes.synthetic.lines.written_notes import Notes
from prototypes.train import command
from prototypes.train.networks.line import ScanLineNetwork, train

SEED = 11
STEPS = 40_000
BATCH = 16
# Forms mix print with writing.
SHARES = {FontStyle.HAND: 0.88, FontStyle.SANS: 0.08, FontStyle.SERIF: 0.04}


def main(arguments: Sequence[str] | None = None) -> None:
    run = command.begin(__doc__, "hand_reader.onnx", STEPS, SEED, arguments)
    texts = Texts(run.data / "text", run.seed, rare=0.22, foreign=0.14)
    degradation = Degradation(run.seed + 2)
    typesetter = Typesetter(run.seed + 1, SHARES, more=collected_hands(run.data / "fonts"))
    scribe = Scribe(texts, typesetter, Notes(run.data, run.seed + 3), degradation)

    def batch() -> list[LineSample]:
        return [odd_sample(scribe.line(), degradation) for _ in range(BATCH)]

    train(ScanLineNetwork(ALPHABET), batch, run)


if __name__ == "__main__":
    main()
