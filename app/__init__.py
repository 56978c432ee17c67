"""What a person touches: the command line and the window."""

import os
import sys

if sys.platform == "win32":
    from importlib.util import find_spec
    from pathlib import Path

    # ONNX Runtime and numba need the Visual C++ runtime, which Windows may lack. Qt's wheel has it.
    _system = Path(os.environ.get("SYSTEMROOT", ""), "System32")
    if not (_system / "msvcp140.dll").exists() and (_qt := find_spec("shiboken6")) and _qt.origin:
        os.add_dll_directory(str(Path(_qt.origin).parent))
