"""A content stream's instructions, with each run of path construction as one (ISO 32000-1, 7.8.2).

Nearly all of a page of notes is coordinates, of which pikepdf would make a Python object each. So
a kernel lifts those runs out first, and pikepdf parses the little that is left.
"""

from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pikepdf
from numpy.typing import NDArray

from recognizer.pdf.objects import members
from recognizer.runtime import kernel

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]

RUN = "PathRun"
"""The operator that stands for a run. Its operand is the run's number."""

MOVE, LINE, CURVE, FROM_HERE, TO_END, CLOSE, RECTANGLE = b"mlcvyhr"
ARITY = np.full(256, -1, np.int64)
"""By an operator's first byte."""
ARITY[[MOVE, LINE, CURVE, FROM_HERE, TO_END, CLOSE, RECTANGLE]] = 2, 2, 6, 4, 4, 0, 4

_REGULAR, _SPACE, _DELIMITER = range(3)
_KINDS = np.zeros(256, np.uint8)
_KINDS[list(b"\0\t\n\f\r ")], _KINDS[list(b"()<>[]{}/%")] = _SPACE, _DELIMITER
_OPEN, _SHUT, _ESCAPE, _COMMENT, _NAME, _RETURN, _FEED = b"()\\%/\r\n"
_PLUS, _MINUS, _POINT, _ZERO, _TILDE, _BLANK, _SMALL_E, _D, _E, _I = b"+-.0~ eDEI"
_PLAIN_AFTER_IMAGE = 10  # bytes of text that show an EI to be no part of the picture


class Construction(NamedTuple):
    """Operators that build a path, and all their operands."""

    operators: Bytes
    operands: Floats


class Content:
    def __init__(self, owner: pikepdf.Object) -> None:
        """`owner` is a page or a form."""
        streams = [owner] if isinstance(owner, pikepdf.Stream) else members(owner.get("/Contents"))
        self._raw = b"\n".join(s.read_bytes() for s in streams if isinstance(s, pikepdf.Stream))
        self._operators, self._operands, runs = _find_runs(np.frombuffer(self._raw, np.uint8))
        self._runs: list[list[int]] = runs.tolist()
        pieces, done = list[bytes](), 0
        for number, (start, stop, *_) in enumerate(self._runs):
            pieces += self._raw[done:start], f" {number} {RUN} ".encode()
            done = stop
        self._scratch = pikepdf.new()
        rest = self._scratch.make_stream(b"".join([*pieces, self._raw[done:]]))
        self.instructions = pikepdf.parse_content_stream(rest)

    def construction(self, first: int, last: int) -> Construction:
        """Return the runs with these numbers and those between, which make one path."""
        _, _, operator, _, operand, _ = self._runs[first]
        _, _, _, operators_end, _, operands_end = self._runs[last]
        return Construction(
            self._operators[operator:operators_end], self._operands[operand:operands_end]
        )

    def unparse(self, start: int, stop: int | None = None) -> bytes:
        """Return some of the instructions as they were written."""
        pieces = []
        for is_run, group in groupby(self.instructions[start:stop], self._is_run):
            if is_run:
                pieces += [self._raw[slice(*self._runs[int(i.operands[0])][:2])] for i in group]
            else:
                pieces.append(pikepdf.unparse_content_stream(list(group)))
        return b"\n".join(pieces)

    def _is_run(self, instruction: Any) -> bool:
        if str(instruction.operator) != RUN or len(operands := instruction.operands) != 1:
            return False
        return operands[0] in range(len(self._runs))


@kernel
def _find_runs(content: Bytes) -> tuple[Bytes, Floats, NDArray[np.int64]]:
    """A run is a row of where it starts and stops: in the content, the operators, the operands."""
    size = len(content)
    operators, operands = np.empty(size // 2 + 1, np.uint8), np.empty(size // 2 + 1)
    runs = np.empty((size // 4 + 1, 6), np.int64)
    operator_count = operand_count = run_count = 0
    at, begun, pending, are_numbers, is_running = 0, 0, 0, True, False
    while at < size:
        byte = content[at]
        if _KINDS[byte] == _SPACE or byte == _COMMENT:
            at = _past_comment(content, at) if byte == _COMMENT else at + 1
            continue
        if _KINDS[byte] == _DELIMITER:
            are_numbers = False
            if byte == _OPEN:
                at = _past_string(content, at)
            else:
                at = _past_token(content, at + 1) if byte == _NAME else at + 1
            continue
        start, at = at, _past_token(content, at)
        value = _number(content, start, at)
        if not np.isnan(value):
            operands[operand_count + pending] = value
            pending += 1
            continue
        length = 2 if byte == RECTANGLE and content[at - 1] == _SMALL_E else int(byte != RECTANGLE)
        is_construction = are_numbers and at - start == length and ARITY[byte] == pending
        if is_construction:
            if not is_running:
                runs[run_count, 0] = begun
                runs[run_count, 2], runs[run_count, 4] = operator_count, operand_count
                run_count += 1
            operators[operator_count] = byte
            operator_count, operand_count = operator_count + 1, operand_count + pending
            runs[run_count - 1, 1] = at
            runs[run_count - 1, 3], runs[run_count - 1, 5] = operator_count, operand_count
        elif at - start == 2 and byte == _I and content[start + 1] == _D:
            at = _past_image(content, at)
        begun, pending, are_numbers, is_running = at, 0, True, is_construction
    return operators[:operator_count].copy(), operands[:operand_count].copy(), runs[:run_count]


@kernel
def _number(content: Bytes, start: int, stop: int) -> float:
    """NaN for a token that is none."""
    digits, scale, count, has_point = 0.0, 1.0, 0, False
    is_signed = content[start] == _PLUS or content[start] == _MINUS
    for at in range(start + is_signed, stop):
        digit = np.int64(content[at]) - _ZERO
        if 0 <= digit <= 9:
            digits, count = 10 * digits + digit, count + 1
            scale *= 10 if has_point else 1
        elif content[at] == _POINT and not has_point:
            has_point = True
        else:
            return np.nan
    if not count:
        return np.nan
    return -digits / scale if content[start] == _MINUS else digits / scale


@kernel
def _past_token(content: Bytes, at: int) -> int:
    while at < len(content) and _KINDS[content[at]] == _REGULAR:
        at += 1
    return at


@kernel
def _past_comment(content: Bytes, at: int) -> int:
    while at < len(content) and content[at] != _RETURN and content[at] != _FEED:
        at += 1
    return at


@kernel
def _past_string(content: Bytes, at: int) -> int:
    depth, at = 1, at + 1
    while at < len(content) and depth:
        depth += int(content[at] == _OPEN) - int(content[at] == _SHUT)
        at += 2 if content[at] == _ESCAPE else 1
    return at


@kernel
def _past_image(content: Bytes, start: int) -> int:
    """An inline picture does not say how long it is. It ends at an EI that text follows."""
    for at in range(start + 2, len(content) + 1):
        if content[at - 2] == _E and content[at - 1] == _I and _past_token(content, at) == at:
            is_text = True
            for byte in content[at : at + _PLAIN_AFTER_IMAGE]:
                is_text &= _BLANK <= byte <= _TILDE or (byte > 0 and _KINDS[byte] == _SPACE)
            if is_text:
                return at
    return len(content)
