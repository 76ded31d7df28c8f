"""Whether λ is below 1, for thousands of variants of one sparse matrix at once."""

import heapq

import numpy as np


class Elimination:
    """The pivot test of `finnock.matrix.sparse`, planned once for a pattern of cells.

    Stages with the fewest neighbours go first, so a river network fills in hardly any cells.
    """

    def __init__(self, size: int, rows: np.ndarray, columns: np.ndarray) -> None:
        slots = {(stage, stage): stage for stage in range(size)}
        neighbours: list[set[int]] = [set() for _ in range(size)]

        def slot(row: int, column: int) -> int:
            return slots.setdefault((row, column), len(slots))

        for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
            neighbours[row].add(column)
            neighbours[column].add(row)
        self._cells = np.array(
            [slot(*cell) for cell in zip(rows.tolist(), columns.tolist(), strict=True)], int
        )
        self._steps = []
        done: set[int] = set()
        queue = [(len(near), stage) for stage, near in enumerate(neighbours)]
        heapq.heapify(queue)
        while queue:
            degree, pivot = heapq.heappop(queue)
            if pivot in done or degree != len(neighbours[pivot]):
                continue
            done.add(pivot)
            near = sorted(neighbours[pivot] - {pivot})
            into = [stage for stage in near if (stage, pivot) in slots]
            out_of = [stage for stage in near if (pivot, stage) in slots]
            if into and out_of:
                column = np.array([slots[stage, pivot] for stage in into])[:, None]
                row = np.array([slots[pivot, stage] for stage in out_of])
                filled = np.array([[slot(i, j) for j in out_of] for i in into])
                self._steps.append((pivot, column, row, filled))
            for stage in near:
                neighbours[stage] = (neighbours[stage] | set(near)) - {pivot, stage}
                heapq.heappush(queue, (len(neighbours[stage]), stage))
        self._size = size
        self._slots = len(slots)

    def below_one(self, values: np.ndarray) -> np.ndarray:
        """`values` is [cell, variant], for the distinct cells given at the start."""
        work = np.zeros((self._slots, values.shape[1]))
        work[self._cells] = values
        # The diagonal gathers each stage's returns to itself; a pivot is 1 minus those.
        with np.errstate(all="ignore"):
            for pivot, column, row, filled in self._steps:
                work[filled] += work[column] * (work[row] / (1 - work[pivot]))
        return np.asarray((work[: self._size] < 1).all(axis=0))
