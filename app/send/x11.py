from app.send.program import run_program


class X11:
    def type(self, text: str) -> None:
        run_program(
            "xdotool", "type", "--clearmodifiers", "--delay", "30", "--file", "-", text=text
        )
