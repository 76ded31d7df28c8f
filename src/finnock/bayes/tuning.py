"""The sampler's mass matrix, from warm-up draws and their gradients.

Draws alone understate a direction that the chains have not yet crossed, which then stays slow. The
gradients show its scale at once. This takes the geometric mean of the two, as Seyboldt, Carlson and
Carpenter do in nutpie.
"""

from collections.abc import Mapping, Sequence

import numpy as np

Sites = Mapping[str, np.ndarray]
Groups = Sequence[tuple[str, ...]]
_RIDGE = 1e-3


def mass_groups(names: Sequence[str], dense: Groups) -> list[tuple[str, ...]]:
    """The dense groups, and last all other sites, as NumPyro orders them."""
    rest = tuple(sorted(set(names).difference(*dense)))
    return [*dense, *[rest] * bool(rest)]


def unit_mass(point: Sites, dense: Groups) -> dict[tuple[str, ...], np.ndarray]:
    sizes = {g: sum(np.size(point[name]) for name in g) for g in mass_groups(list(point), dense)}
    return {group: np.eye(n) if group in dense else np.ones(n) for group, n in sizes.items()}


def _power(matrix: np.ndarray, power: float) -> np.ndarray:
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray((vectors * np.maximum(values, 1e-12) ** power) @ vectors.T)


def inverse_mass(
    points: Sites, gradients: Sites, dense: Groups, correlated: bool
) -> dict[tuple[str, ...], np.ndarray]:
    """From arrays of [chain, draw, ...]. Dense groups stay diagonal unless `correlated`."""
    found = {}
    for group in mass_groups(list(points), dense):
        x, g = (
            np.hstack([own[n].reshape(np.prod(own[n].shape[:2]), -1) for n in group]).astype(float)
            for own in (points, gradients)
        )
        variance = np.clip(np.sqrt((x.var(axis=0) + 1e-12) / (g.var(axis=0) + 1e-12)), 1e-10, 1e6)
        if group not in dense:
            found[group] = variance
            continue
        scale, shape = np.sqrt(variance), np.eye(len(variance))
        if correlated:
            spread, slopes = (np.cov(part.T) + _RIDGE * shape for part in (x / scale, g * scale))
            root, inverse_root = _power(slopes, 0.5), _power(slopes, -0.5)
            # A few sites among thousands hardly limit the step, so they can afford to move faster.
            shape = inverse_root @ _power(root @ spread @ root, 0.5) @ inverse_root + spread
        found[group] = shape * np.outer(scale, scale)
    return found
