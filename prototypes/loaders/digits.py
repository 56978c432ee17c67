"""Loading the two engines for handwritten digits."""

from prototypes.loaders import shipped
from recognizer.digits.classic.perceptron import Perceptron
from recognizer.digits.classic.reader import ClassicDigitReader
from recognizer.digits.network import DigitReader
from recognizer.scan.recognition.network import NetworkReader
from recognizer.scan.results import LineReader

NETWORK = "digits.onnx"
PERCEPTRONS = "digit-perceptrons.npz"
VERSION = 1


def load_digit_reader(engine: str = "full") -> LineReader:
    if engine == "classic":
        return load_classic_digit_reader()
    print_reader = shipped.load("print_reader.onnx", NetworkReader)
    return shipped.load(NETWORK, lambda model: DigitReader(model, print_reader))


def load_classic_digit_reader() -> ClassicDigitReader:
    return ClassicDigitReader(load_perceptron("pieces"))


def load_perceptron(name: str) -> Perceptron:
    """Return "lone", trained as in the paper, or "pieces", which learnt from cut pieces too."""

    def parse(data: bytes) -> Perceptron:
        arrays = shipped.unpack_arrays(data, VERSION)
        hidden, output = arrays[f"{name}_hidden"], arrays[f"{name}_output"]
        return Perceptron(hidden, output, float(arrays[f"{name}_confidence"]))

    return shipped.load(PERCEPTRONS, parse)
