"""All that the classic engine knows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.bayes import Classes, Gaussians
from recognizer.scan.classic.features import Features
from recognizer.scan.classic.placing import Placing
from recognizer.scan.classic.priors import Priors
from recognizer.scan.classic.templates import Templates


@dataclass(frozen=True, eq=False)
class Model:
    """A class is an index into `characters`."""

    characters: str
    projection: Features  # one transform for all classes, which only makes the features fewer
    gaussians: Gaussians
    usual: Features  # the median Bayes distance of a class's own samples
    similar: Classes  # each class's similar set, itself first
    placing: Placing
    priors: Priors
    templates: Templates

    @cached_property
    def texts(self) -> NDArray[np.str_]:
        """`characters`, to be indexed by arrays of classes."""
        return np.array([*self.characters])
