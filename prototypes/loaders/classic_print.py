"""The classic print engine, with its shipped knowledge and the user's digit templates."""

import numpy as np

from prototypes.loaders import shipped
from recognizer.scan.classic.bayes import Gaussians
from recognizer.scan.classic.model import Model
from recognizer.scan.classic.placing import Placing
from recognizer.scan.classic.priors import Priors
from recognizer.scan.classic.reader import ClassicReader
from recognizer.scan.classic.templates import Templates

FILE = "classic-print.npz"
VERSION = 1

_AXIS_STEPS = 255  # per unit; no component of an axis passes one half, so it fits a signed byte


def load_classic_reader(templates: Templates | None = None) -> ClassicReader:
    """Return the reader, knowing the user's own digit `templates` too."""
    return ClassicReader(shipped.load(FILE, unpack), templates)


def pack(model: Model) -> bytes:
    gaussians = model.gaussians
    return shipped.pack_arrays(
        VERSION,
        characters=np.array(model.characters),
        projection=model.projection,
        means=gaussians.means.astype(np.float16),
        axes=(gaussians.axes * _AXIS_STEPS).round().clip(-127, 127).astype(np.int8),
        variances=gaussians.variances.astype(np.float16),
        rest=gaussians.rest,
        usual=model.usual,
        similar=model.similar.astype(np.int16),
        places=np.array([model.placing.means, model.placing.spreads]),
        bearings=model.placing.bearings,
        rarity=model.priors.rarity,
        changes=model.priors.changes,
        templates=model.templates.bitmaps,
    )


def unpack(data: bytes) -> Model:
    stored = shipped.unpack_arrays(data, VERSION)
    characters = str(stored["characters"])
    axes = stored["axes"].astype(np.float32)
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    means, variances = (stored[name].astype(np.float32) for name in ("means", "variances"))
    return Model(
        characters,
        stored["projection"],
        Gaussians(means, axes, variances, stored["rest"]),
        stored["usual"],
        stored["similar"].astype(np.int64),
        Placing(stored["places"][0], stored["places"][1], stored["bearings"]),
        Priors(characters, stored["rarity"], stored["changes"]),
        Templates(stored["templates"]),
    )
