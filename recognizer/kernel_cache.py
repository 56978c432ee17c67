"""numba's disk cache of compiled kernels, made safe against damage and stale entries.

numba alone raises when its files cannot be read or written, and watches only the file that a
kernel is defined in, though the kernels and constants that it uses are compiled into it.

Kernels that were compiled with the package lie in a folder beside each module. They use only what
every processor of their architecture has, and hold wherever the package is installed.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.extending import is_jitted

PREBUILT = "__kernels__"


class KernelCache(FunctionCache):
    """Whatever is wrong with it costs a compilation, and nothing more."""

    prebuilding = False
    """Set by the build, which also has numba compile for a generic processor."""

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _Files(self.cache_path, self._impl.filename_base, stamp)
        # No stamp, as installing changes a file's time. The key covers the code.
        beside = Path(function.__code__.co_filename).with_name(PREBUILT)
        self._prebuilt = _Files(str(beside), self._impl.filename_base, None)

    def load_overload(self, signature: object, context: Any) -> object:
        with suppress(Exception):  # unpickling a damaged file can raise anything
            context.refresh()
            if code := self._prebuilt.load(self._portable_key(signature, context.codegen())):
                return self._impl.rebuild(context, code)
        with suppress(Exception):
            return None if self.prebuilding else super().load_overload(signature, context)
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        if not self.prebuilding:
            with suppress(OSError):
                super().save_overload(signature, compiled)
        elif self._impl.check_cachable(compiled):
            Path(self._prebuilt._cache_path).mkdir(exist_ok=True)
            key = self._portable_key(signature, compiled.codegen)
            self._prebuilt.save(key, self._impl.reduce(compiled))

    def _index_key(self, signature: object, codegen: object) -> object:
        return super()._index_key(signature, codegen), self._fingerprint()

    def _portable_key(self, signature: object, codegen: Any) -> object:
        platform, _processor, _features = codegen.magic_tuple()
        # On macOS it ends in the release of the system, which any update changes.
        return signature, re.sub(r"(?<=darwin)[\d.]+", "", platform), self._fingerprint()

    def _fingerprint(self) -> str:
        return sha256(b"\0".join(_ingredients(self._py_func, (), set()))).hexdigest()


class _Files(IndexDataCacheFile):
    """Each entry repeats its key, since numba writes the index first and reuses file names.

    A full disk or a kill between the two writes leaves the index pointing at older code.
    """

    def save(self, key: object, data: object) -> None:
        super().save(key, (key, data))

    def load(self, key: object) -> object:
        entry = super().load(key)
        return entry[1] if entry and entry[0] == key else None

    def _load_index(self) -> dict[object, str]:
        with suppress(Exception):  # the next save replaces a damaged index
            return super()._load_index()
        return {}


def _ingredients(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[bytes]:
    """Yield the code and constants that `value` brings into a kernel that mentions `names`."""
    value = value.py_func if is_jitted(value) else value
    parts: list[object] = []
    if isinstance(value, FunctionType) and value not in seen:
        seen.add(value)
        names = _names_in(value.__code__)
        parts += [value.__code__, value.__defaults__]
        parts += [cell.cell_contents for cell in value.__closure__ or ()]
        parts += [value.__globals__[name] for name in names if name in value.__globals__]
    elif isinstance(value, ModuleType) and (value, names) not in seen:
        seen.add((value, names))
        if value.__name__.partition(".")[0] not in ("numpy", "numba"):
            parts += [vars(value)[name] for name in names if name in vars(value)]
    elif isinstance(value, CodeType):
        yield value.co_code
        parts += [value.co_names, value.co_consts]
    elif isinstance(value, tuple):
        parts += value
    elif isinstance(value, type):
        parts += [value.__name__, getattr(value, "_fields", ())]
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode() + value.tobytes()
    elif isinstance(value, int | float | complex | str | bytes | np.generic | None):
        yield ascii(value).encode()
    for part in parts:
        yield from _ingredients(part, names, seen)


def _names_in(code: CodeType) -> tuple[str, ...]:
    """The globals and attributes that code mentions, in its inner functions too."""
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return (*code.co_names, *(name for each in inner for name in _names_in(each)))
