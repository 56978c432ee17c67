"""Put Heullim's command on the user's PATH, or take it off: `python user_path.py add|remove`.

The installer cannot do it itself, since NSIS would cut a long PATH short.
"""

import sys
from pathlib import Path

if sys.platform == "win32":
    import winreg

    ours = str(Path(sys.executable).with_name("bin"))
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path, kind = "", winreg.REG_EXPAND_SZ
        folders = [each for each in path.split(";") if each and each.lower() != ours.lower()]
        folders += [ours] if sys.argv[1] == "add" else []
        winreg.SetValueEx(key, "Path", 0, kind, ";".join(folders))
