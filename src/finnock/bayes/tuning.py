"""The sampler's mass matrix, from warm-up draws and their gradients.

NUTS moves best when its inverse mass matrix is the posterior's covariance. Draws alone understate
a direction that the chains have not yet crossed, which then stays slow. The gradients show its
scale at once. This takes the geometric mean of the two, as Seyboldt, Carlson and Carpenter do in
nutpie. For a normal posterior that is its covariance.
"""

from collections.abc import Mapping, Sequence

import numpy as np

Sites = Mapping[str, np.ndarray]
Group = tuple[str, ...]
# These keep the matrices finite and invertible while a chain has hardly moved.
_RIDGE = 1e-3
_TINY = 1e-12
_VARIANCE_LIMITS = (1e-10, 1e6)


def mass_groups(names: Sequence[str], dense: Sequence[Group]) -> list[Group]:
    """The dense groups, and last all other sites, as NumPyro orders them."""
    groups = list(dense)
    if other_sites := set(names).difference(*dense):
        groups.append(tuple(sorted(other_sites)))
    return groups


def unit_mass(point: Sites, dense: Sequence[Group]) -> dict[Group, np.ndarray]:
    """The identity for the sites of `point`: [size, size] for a dense group, or else [size]."""
    matrices: dict[Group, np.ndarray] = {}
    for group in mass_groups(list(point), dense):
        size = sum(np.size(point[name]) for name in group)
        matrices[group] = np.eye(size) if group in dense else np.ones(size)
    return matrices


def inverse_mass(
    points: Sites, gradients: Sites, dense: Sequence[Group], correlated: bool
) -> dict[Group, np.ndarray]:
    """The inverse mass matrix of each group, shaped as by `unit_mass`.

    points: [chain, draw, ...] for each site, on the unconstrained scale.
    gradients: of the potential energy at those points, in the same shapes.
    correlated: whether dense groups get their correlations, or stay diagonal for the present.

    With x the points and g the gradients, each element's variance is

        s² = sqrt(var(x) / var(g))

    A dense group has diag(s) C diag(s), with C from `_dense_shape(x / s, g × s)`.
    """
    matrices = {}
    for group in mass_groups(list(points), dense):
        x = _as_columns(points, group)
        g = _as_columns(gradients, group)
        ratio = (x.var(axis=0) + _TINY) / (g.var(axis=0) + _TINY)
        variance = np.clip(np.sqrt(ratio), *_VARIANCE_LIMITS)
        if group in dense:
            scale = np.sqrt(variance)
            shape = _dense_shape(x / scale, g * scale) if correlated else np.eye(len(scale))
            matrices[group] = shape * np.outer(scale, scale)
        else:
            matrices[group] = variance
    return matrices


def _as_columns(sites: Sites, group: Group) -> np.ndarray:
    """[draw of any chain, element of any site in the group]."""
    chains, draws = sites[group[0]].shape[:2]
    return np.hstack([sites[name].reshape(chains * draws, -1) for name in group]).astype(float)


def _dense_shape(points: np.ndarray, gradients: np.ndarray) -> np.ndarray:
    """From arrays of [draw, element], whose covariances are X and G:

        C = G^-½ (G^½ X G^½)^½ G^-½ + X

    The first term is the geometric mean of X and the inverse of G. The second about doubles it: a
    few sites among thousands hardly limit the step, so they can afford to move faster.
    """
    ridge = _RIDGE * np.eye(points.shape[1])
    point_covariance = np.cov(points.T) + ridge
    gradient_covariance = np.cov(gradients.T) + ridge
    root = _power(gradient_covariance, 0.5)
    inverse_root = _power(gradient_covariance, -0.5)
    geometric_mean = inverse_root @ _power(root @ point_covariance @ root, 0.5) @ inverse_root
    return np.asarray(geometric_mean + point_covariance)


def _power(matrix: np.ndarray, power: float) -> np.ndarray:
    """Of a symmetric matrix, through its eigenvalues."""
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray((vectors * np.maximum(values, _TINY) ** power) @ vectors.T)
