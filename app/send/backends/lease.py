"""Keeping what a back end has borrowed from the desktop, for as long as texts keep coming."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from threading import Condition, Thread
from typing import Generic, TypeVar

Borrowed = TypeVar("Borrowed")

_GLANCE = 0.01  # seconds


class Lease(Generic[Borrowed]):
    """Borrows at the first use. A thread of its own gives back, `term` seconds after the last.

    Between uses that thread calls `attend`, which returns whether the lease may go on.
    """

    def __init__(
        self,
        borrow: Callable[[], AbstractContextManager[Borrowed]],
        term: float,
        attend: Callable[[Borrowed], bool] = lambda _: True,
    ) -> None:
        self._borrow, self._term, self._attend = borrow, term, attend
        self._turn, self._end = Condition(), 0.0
        self._borrowed: Borrowed | None = None

    @contextmanager
    def use(self) -> Iterator[Borrowed]:
        with self._turn:
            if self._borrowed is None:
                stack = ExitStack()
                self._borrowed = stack.enter_context(self._borrow())
                # No daemon, so that the program's end waits for it.
                keeping = stack, self._borrowed
                Thread(target=self._keep, args=keeping, name="lease", daemon=False).start()
            try:
                yield self._borrowed
            finally:
                self._end = time.monotonic() + self._term

    def wait(self) -> None:
        """Return once it has run out."""
        with self._turn:
            self._turn.wait_for(lambda: self._borrowed is None)

    def _keep(self, stack: ExitStack, borrowed: Borrowed) -> None:
        with self._turn:
            try:
                with stack:
                    while time.monotonic() < self._end and self._attend(borrowed):
                        self._turn.wait(_GLANCE)
            finally:
                self._borrowed = None
                self._turn.notify_all()
