"""The prototypes of a recognizer, by grapheme, with what a profile says of each."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from prototypes.profile.contents import Contents, Grapheme
from recognizer.online.options import Cursiveness
from recognizer.online.strings.engine import StringEngine
from recognizer.online.strings.knowledge.bank import Prototype


class Entry(NamedTuple):
    prototype: Prototype
    uses: int
    disabled: bool
    spare: bool
    """Personal, but set aside: others show the same form, or it looks like a slip."""

    @property
    def lesson(self) -> str | None:
        """The id of the lesson that a personal prototype comes from."""
        return StringEngine.lesson_of(self.prototype.id)


def catalogue(engine: StringEngine, contents: Contents) -> Mapping[Grapheme, list[Entry]]:
    """Personal prototypes come first, newest first, and then shipped ones, most used first."""
    banks = engine.banks(Cursiveness.STRONG).values()
    active = {prototype.id for bank in banks for prototype in bank.prototypes}
    shipped = sorted(engine.shipped.prototypes, key=lambda p: -contents.uses.get(p.id, 0))
    entries = defaultdict(list)
    for prototype in (*reversed(engine.personal), *shipped):
        disabled = prototype.id in contents.disabled
        spare = not disabled and prototype.id not in active
        entry = Entry(prototype, contents.uses.get(prototype.id, 0), disabled, spare)
        entries[prototype.role, prototype.grapheme].append(entry)
    return dict(entries)
