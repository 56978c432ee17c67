"""The optimum linear transform: linear discriminant analysis."""

import numpy as np
from numpy.typing import NDArray


def discriminant(within: NDArray, means: NDArray, most: int | None = None) -> NDArray[np.float32]:
    """Return the columns onto which to project, those that best part the classes first.

    The two scatters are diagonalised together, which is stable where inverting one is not: the
    `within`-class scatter is whitened, and the whitened class `means` give the rotation.
    """
    whitening = np.linalg.inv(np.linalg.cholesky(within)).T
    _, _, rotation = np.linalg.svd((means - means.mean(axis=0)) @ whitening, full_matrices=False)
    return (whitening @ rotation[: len(means) - 1][:most].T).astype(np.float32)
