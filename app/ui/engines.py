"""What the interface calls the engines that read ink."""

from app.ui.language import tr
from recognizer.online.options import Engine


def engine_names() -> dict[str, str]:
    return {
        Engine.FULL.value: tr("Default engine", "기본 엔진"),
        Engine.STRINGS.value: tr("String engine", "기호열 엔진"),
        Engine.CLASSIC.value: tr("Classic engine", "고전 엔진"),
    }
