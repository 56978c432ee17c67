"""The one kind of error that is meant for a user's eyes."""

from pathlib import Path


class FileError(Exception):
    """A file that could not be read or written, and why."""

    def __init__(self, path: Path | str, cause: str) -> None:
        super().__init__(path, cause)
        self.path = path
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}"

    @classmethod
    def from_os_error(cls, path: Path | str, error: OSError) -> "FileError":
        return cls(path, error.strerror or str(error))

    @classmethod
    def from_fault(cls, path: Path | str, error: Exception) -> "FileError":
        """Explain whatever was raised during work on `path`."""
        return error if isinstance(error, FileError) else cls(path, cause_of_fault(error))


def cause_of_fault(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    return f"internal error ({type(error).__name__}: {error})"
