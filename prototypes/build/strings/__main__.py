"""`python -m prototypes.build.strings` rebuilds the string engine's prototypes."""

from collections import Counter

import numpy as np

from prototypes import shipped
from prototypes.build.strings.learn import learn
from prototypes.build.strings.samples import Corpus, collect
from prototypes.strings import FILE, pack
from recognizer.files import write_atomically
from recognizer.hangul import Role
from recognizer.online.layouts import Layouts
from recognizer.online.strings import Shipped

SEED = 1994
SYLLABLES = 30_000
WHOLES = 14_000


def build(corpus: Corpus) -> Shipped:
    generator = np.random.default_rng(SEED)
    learnt = {role: learn(role, corpus.roles[role], generator) for role in Role}
    return Shipped(
        [prototype for _, prototypes in learnt.values() for prototype in prototypes],
        {role: projection for role, (projection, _) in learnt.items()},
        Layouts.fit(corpus.layout_rows, np.array(corpus.boxes)),
    )


def main() -> None:
    knowledge = build(collect(SEED, SYLLABLES, WHOLES))
    content = pack(knowledge)
    write_atomically(shipped.FOLDER / FILE, content)
    counts = Counter(prototype.level.value for prototype in knowledge.prototypes)
    print(f"{FILE}: {len(content):,} bytes; prototypes added at each level: {dict(counts)}")


if __name__ == "__main__":
    main()
