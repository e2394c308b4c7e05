"""Mixed-integer linear programs, written block by block and solved by HiGHS."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_array

from onboard.geometry.vector_kernel import Floats

# A count and not a time, so that the same question always gets the same plan.
_MOST_NODES = 60
_GOOD_ENOUGH = 0.05


@contextmanager
def _silenced() -> Iterator[None]:
    """HiGHS prints debugging lines from C whatever its options, and they would spoil `--json`."""
    saved, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
        os.close(nowhere)


class Program:
    """Variables are named blocks. A constraint gives a matrix, or for one row a vector, for each block."""

    def __init__(self) -> None:
        self._blocks: dict[str, slice] = {}
        self._columns = np.zeros((3, 0))  # low, high, and whether it is whole
        self._rows: list[tuple[dict[str, Floats], ArrayLike, ArrayLike]] = []
        self._constraint: LinearConstraint | None = None

    def add(
        self, name: str, count: int, low: ArrayLike = 0.0, high: ArrayLike = np.inf, whole: bool = False
    ) -> None:
        first, self._constraint = self._columns.shape[1], None
        self._blocks[name] = slice(first, first + count)
        self._columns = np.hstack(
            [self._columns, [np.broadcast_to(each, count) for each in (low, high, whole)]]
        )

    def require(self, low: ArrayLike = -np.inf, high: ArrayLike = np.inf, **terms: ArrayLike) -> None:
        self._constraint = None
        self._rows.append(
            ({name: np.atleast_2d(np.asarray(each, float)) for name, each in terms.items()}, low, high)
        )

    def _spread(self, terms: dict[str, Any], rows: int) -> Floats:
        matrix = np.zeros((rows, self._columns.shape[1]))
        for name, block in terms.items():
            matrix[:, self._blocks[name]] = block
        return matrix

    def minimise(self, **costs: ArrayLike) -> dict[str, Floats] | None:
        """None if there is no solution."""
        return self._solve(costs, relaxed=False)

    def relax(self, **costs: ArrayLike) -> dict[str, Floats] | None:
        """The same, with whole variables free to take any value."""
        return self._solve(costs, relaxed=True)

    def _solve(self, costs: dict[str, ArrayLike], relaxed: bool) -> dict[str, Floats] | None:
        if self._constraint is None:
            blocks = [self._spread(terms, max(map(len, terms.values()))) for terms, _, _ in self._rows]
            sized = list(zip(self._rows, map(len, blocks), strict=True))
            lows = np.concatenate([np.broadcast_to(low, size) for (_, low, _), size in sized])
            highs = np.concatenate([np.broadcast_to(high, size) for (_, _, high), size in sized])
            self._constraint = LinearConstraint(csc_array(np.vstack(blocks)), lows, highs)
        low, high, whole = self._columns
        with _silenced():
            found = milp(
                self._spread(costs, 1)[0],
                constraints=self._constraint,
                integrality=whole * (not relaxed),
                bounds=Bounds(low, high),
                options={"node_limit": _MOST_NODES, "mip_rel_gap": _GOOD_ENOUGH},
            )
        return None if found.x is None else {name: found.x[block] for name, block in self._blocks.items()}
