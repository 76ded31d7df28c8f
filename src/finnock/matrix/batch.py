"""Thousands of variants of one life cycle at once, for bootstraps and sweeps."""

from dataclasses import dataclass

import numpy as np

from finnock.matrix.analysis import NEAR_ONE
from finnock.matrix.model import MatrixModel

_NEWTON_STEPS = 60


@dataclass(frozen=True)
class MatrixBatch:
    """Models that share their moves, and whose offspring all enter stage 0.

    Move m goes from stage `origins[m]` to `targets[m]` with probability `survival[m, variant]`.
    `fertility` is [stage, variant]. Where no move goes back to an earlier stage, λ is the root of
    the Euler-Lotka equation, found for all variants together and much faster than eigenvalues.
    """

    origins: np.ndarray
    targets: np.ndarray
    survival: np.ndarray
    fertility: np.ndarray

    def model(self, variant: int, stages: tuple[str, ...] | None = None) -> MatrixModel:
        survival = self.survival_matrices([variant])[0]
        fertility = np.zeros_like(survival)
        fertility[0] = self.fertility[:, variant]
        return MatrixModel(survival, fertility, stages)

    def survival_matrices(
        self, variants: slice | list[int] | np.ndarray = slice(None)
    ) -> np.ndarray:
        """[variant, to, from]."""
        moves = self.survival[:, variants]
        matrices = np.zeros((moves.shape[1], len(self.fertility), len(self.fertility)))
        matrices[:, self.targets, self.origins] = moves.T
        return matrices

    def growth_rates(self) -> np.ndarray:
        """λ of each variant."""
        rates = np.full(self.fertility.shape[1], np.nan)
        if self._forward_only:
            rates = self._euler_lotka_roots()
        unsolved = np.flatnonzero(np.isnan(rates))
        if len(unsolved):
            matrices = self.survival_matrices(unsolved)
            matrices[:, 0] += self.fertility[:, unsolved].T
            rates[unsolved] = np.abs(np.linalg.eigvals(matrices)).max(axis=1)
        return rates

    def r0(self) -> np.ndarray:
        """Lifetime offspring of a newborn. NaN where some stage is never left."""
        with np.errstate(divide="ignore", invalid="ignore"):
            totals = (self.fertility * self._solve(1.0, self._newborn())).sum(axis=0)
        return np.where(np.isfinite(totals), totals, np.nan)

    def elasticities(self, rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Elasticities of λ to `survival` and to `fertility`. NaN where births do not set λ."""
        with np.errstate(divide="ignore", invalid="ignore"):
            right = self._solve(rates, self._newborn())
            left = self._solve(rates, self.fertility, transposed=True)
            scale = np.where(np.abs(left[0] - 1) < 1e-6, rates * (left * right).sum(axis=0), np.nan)
            moves = self.survival * left[self.targets] * right[self.origins] / scale
            return moves, self.fertility * left[0] * right / scale

    def generation_times(self, rates: np.ndarray) -> np.ndarray:
        """ln R0 / ln λ, or its limit at λ = 1. NaN where births do not set λ."""
        limit = 1 / self.elasticities(rates)[1].sum(axis=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.log(self.r0()) / np.log(rates)
            return np.where(np.isnan(limit) | (np.abs(np.log(rates)) <= NEAR_ONE), limit, ratio)

    @property
    def _forward_only(self) -> bool:
        return bool((self.targets >= self.origins).all())

    def _newborn(self) -> np.ndarray:
        newborn = np.zeros_like(self.fertility)
        newborn[0] = 1
        return newborn

    def _staying(self) -> np.ndarray:
        staying = np.zeros_like(self.fertility)
        loops = self.origins == self.targets
        staying[self.origins[loops]] = self.survival[loops]
        return staying

    def _solve(
        self, rates: np.ndarray | float, given: np.ndarray, transposed: bool = False
    ) -> np.ndarray:
        """x with (λI - T) x = given, or with T transposed."""
        if not self._forward_only:
            return self._solve_dense(rates, given, transposed)
        # T is triangular, so each stage follows from those already solved.
        sources = self.origins
        sinks = self.targets
        stages = list(range(len(given)))
        if transposed:
            sources, sinks = sinks, sources
            stages.reverse()
        diagonal = rates - self._staying()
        solution = given.copy()
        for stage in stages:
            solution[stage] /= diagonal[stage]
            for move in np.flatnonzero((sources == stage) & (sinks != stage)):
                solution[sinks[move]] += self.survival[move] * solution[stage]
        return solution

    def _solve_dense(
        self, rates: np.ndarray | float, given: np.ndarray, transposed: bool
    ) -> np.ndarray:
        identity = np.eye(len(given))
        shifted = np.reshape(rates, (-1, 1, 1)) * identity - self.survival_matrices()
        shifted = shifted.mT if transposed else shifted
        singular = np.linalg.det(shifted) == 0
        shifted[singular] = identity
        solution = np.linalg.solve(shifted, given.T[..., None])
        return np.where(singular, np.nan, solution[..., 0].T)

    def _euler_lotka_roots(self) -> np.ndarray:
        """Newton's method on ln φ against ln λ, with φ(λ) = f (λI - T)⁻¹ e₀, a convex curve.

        NaN where it finds no root above every stage's chance of staying put.
        """
        floor = self._staying().max(axis=0)
        newborn = self._newborn()
        rates = np.maximum(1.0, floor + 0.1)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for _ in range(_NEWTON_STEPS):
                stages = self._solve(rates, newborn)
                births = (self.fertility * stages).sum(axis=0)
                slope = (self.fertility * self._solve(rates, stages)).sum(axis=0)
                step = np.log(births) * births / (slope * rates)
                proposed = rates * np.exp(step)
                moving = np.abs(step) > 1e-9
                rates = np.where(proposed <= floor, (rates + floor) / 2, proposed)
                if not moving.any():
                    break
        is_root = np.abs(np.log(births + 1e-300)) < 1e-6
        return np.where(is_root & ~moving, rates, np.nan)
