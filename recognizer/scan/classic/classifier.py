"""What a piece looks like: Bayes, then the transform within a similar set, then digit templates.

Every cost is in nats, as the priors are, so that they can be added.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.bayes import Classes
from recognizer.scan.classic.features import Features, describe
from recognizer.scan.classic.model import Model
from recognizer.scan.classic.similar import Space
from recognizer.scan.classic.strip import Darkness
from recognizer.scan.classic.templates import DIGITS, Templates, digit_bitmap

_SHORTLIST, _RANKED = 40, 10  # classes measured in full, and those kept
# Distance to a nat. It would be 2 if unseen fonts kept to the normal distributions of seen ones.
_DISTANCE_PER_NAT = 10.0
_DETAILED = 30  # pixels; a smaller piece, enlarged, shows more of its damage than of its shape
_SECOND_STAGE_SHARE = 0.75  # stage 1 knows each class's own spread, which the transform pools
_NATS_PER_MISMATCH = 25.0  # a gap open or closed is a tenth of the weight, and nearly decisive
_OWN_MATCH = 0.13  # of the weight differs, at most, between prints of one digit in one font
_OWN_NATS_PER_MISMATCH = 100.0  # a close match to the user's own font overrules Bayes


@dataclass(frozen=True, eq=False)
class Ranking:
    """Stage 1's verdict on some pieces, one row each."""

    points: Features
    classes: Classes
    costs: NDArray[np.floating]  # above that of the best
    misfits: NDArray[np.floating]  # how much worse the best fits than its own samples did


class Classifier:
    def __init__(self, model: Model, own_digits: Templates | None) -> None:
        self._model, self._own_digits = model, own_digits
        self._digits = np.array([model.characters.index(digit) for digit in DIGITS])
        self._spaces: dict[int, Space] = {}

    def rank(self, images: Sequence[Darkness]) -> Ranking:
        points = describe(images) @ self._model.projection
        classes, distances = self._model.gaussians.nearest(points, _RANKED, _SHORTLIST)
        nats = np.array([_nats_per_distance(image) for image in images])
        costs = (distances - distances[:, :1]) * nats[:, None]
        misfits = (distances[:, 0] - self._model.usual[classes[:, 0]]) * nats
        if self._own_digits:
            self._promote_own_digits(self._own_digits, images, classes, costs, misfits)
        return Ranking(points, classes, costs, misfits)

    def space_of(self, winner: int) -> Space:
        """Return a class's similar set. Its transform is quicker to derive than to ship."""
        if winner not in self._spaces:
            self._spaces[winner] = Space.of(self._model.gaussians, self._model.similar[winner])
        return self._spaces[winner]

    def refine(
        self, image: Darkness, ranking: Ranking, row: int, choice: int
    ) -> tuple[Classes, NDArray[np.floating]]:
        """Return the rivals of one piece's chosen class, with their costs after all stages."""
        point, ranked = ranking.points[row], ranking.classes[row]
        space = self.space_of(int(ranked[choice]))
        # Stage 1's own candidates stay in the running, in case the set lacks the right class.
        classes = np.union1d(space.classes, ranked)
        bayes = self._model.gaussians.distances(point[None], classes[None])[0]
        projected = space.distances(point, self._model.gaussians.means[classes])
        costs = (bayes + _SECOND_STAGE_SHARE * (projected - bayes)) * _nats_per_distance(image)
        costs -= costs.min()

        is_digit = np.isin(classes, self._digits)
        if is_digit.any():
            bitmap, values = digit_bitmap(image), np.searchsorted(self._digits, classes[is_digit])
            settled = costs[is_digit] + self._template_costs(bitmap)[values]
            # The templates say which digit it is, and leave it as likely to be one as it was.
            costs[is_digit] = settled - settled.min() + costs[is_digit].min()
            if self._own_digits:
                own = self._own_digits.distances(bitmap)[0, values]
                if own.min() < _OWN_MATCH:
                    costs[is_digit] = _OWN_NATS_PER_MISMATCH * (own - own.min())
                    costs[~is_digit] += ranking.costs[row, 0]  # as `rank` has set them back
        return classes, costs

    def _template_costs(self, bitmap: NDArray[np.bool_]) -> NDArray[np.floating]:
        return _NATS_PER_MISMATCH * self._model.templates.distances(bitmap)[0]

    def _promote_own_digits(
        self,
        templates: Templates,
        images: Sequence[Darkness],
        classes: Classes,
        costs: NDArray[np.floating],
        misfits: NDArray[np.floating],
    ) -> None:
        """Make a close match to the user's font a best candidate, however strange its shape."""
        distances = templates.distances(np.array([digit_bitmap(image) for image in images]))
        close = distances.min(axis=1) < _OWN_MATCH
        classes[close, -1] = self._digits[distances[close].argmin(axis=1)]
        costs[close, -1] = 0
        # What a strange shape resembles must not profit from its being a good digit.
        costs[close, :-1] += misfits[close, None].clip(0)
        misfits[close] = misfits[close].clip(max=0)


def _nats_per_distance(image: Darkness) -> float:
    return min(1.0, max(image.shape) / _DETAILED) / _DISTANCE_PER_NAT
