"""The compiling child's job. It is apart from `compiler`, so that the child imports no Qt."""

from app.pad.warm_up import SAMPLE, warm_up
from app.tasks.process import report


def compile_kernels() -> None:
    """Fill numba's cache with every kernel that the window uses."""
    from prototypes.pen import load_recognizer
    from prototypes.writer.writer import standard_strokes
    from recognizer.online.results import Lesson

    recognizer = load_recognizer()
    warm_up(recognizer)
    report(1, 2)  # reading can begin
    warm_up(recognizer.taught([Lesson(SAMPLE, "가")]))
    standard_strokes("가")  # for the inspector
