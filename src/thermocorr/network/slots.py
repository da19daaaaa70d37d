"""Compiling expressions into the tape that the kernels run."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from thermocorr.arrays import Floats, wrong_shape
from thermocorr.network.expression import BINARY, Expression, Op
from thermocorr.network.kernels.structures import Slopes, Tape
from thermocorr.network.kernels.tape import run_tape

_NO_SLOPES = np.empty(0)


class SlotProgram:
    """A vector of expressions as a function of the `free` parameters; all others take their `constants`."""

    def __init__(self, expressions: Sequence[Expression], free: Sequence[str], constants: Mapping[str, float]) -> None:
        column = {name: index for index, name in enumerate(free)}
        fixed = np.zeros(len(expressions))
        instructions: list[tuple[int, int, int]] = []
        numbers: list[float] = []
        outputs: list[tuple[int, int]] = []
        starts = [0]
        parameters: list[int] = []
        for slot, expression in enumerate(expressions):
            if not any(name in column for name in expression.names):
                fixed[slot] = expression.evaluate(constants)
            else:
                stack: list[int] = []
                for op, argument in expression.code:
                    number = 0.0
                    if op is Op.NAME and argument in column:
                        parameters.append(column[str(argument)])
                        instructions.append((Op.NAME, parameters[-1], 0))
                    elif op in (Op.NAME, Op.NUMBER):
                        number = constants[argument] if isinstance(argument, str) else argument
                        instructions.append((Op.NUMBER, 0, 0))
                    else:
                        right = stack.pop()
                        instructions.append((op, stack.pop() if op in BINARY else right, right))
                    numbers.append(number)
                    stack.append(len(instructions) - 1)
                outputs.append((slot, stack[0]))
            starts.append(len(parameters))
        self.size = len(expressions)
        self.free_count = len(free)
        self.tape = Tape(
            fixed,
            np.array(instructions, np.uint32).reshape(-1, 3),
            np.array(numbers, float),
            np.array(outputs, np.uint32).reshape(-1, 2),
        )
        self.no_slopes = Slopes(np.array(starts, np.uint32), np.array(parameters, np.uint32), _NO_SLOPES)

    def evaluate(self, points: Floats) -> Floats:
        """A row of slots for each row of parameter values."""
        slots = np.empty((len(points), self.size))
        run_tape(self.tape, self._checked(points), slots, _NO_SLOPES)
        return slots

    def linearise_sparse(self, point: Floats) -> tuple[Floats, Any]:
        """The slots, and their Jacobian as a SciPy sparse array."""
        from scipy import sparse

        slots, values = np.empty((1, self.size)), np.empty(len(self.no_slopes.parameters))
        run_tape(self.tape, self._checked(np.asarray(point)[None]), slots, values)
        entries = values, self.no_slopes.parameters.astype(np.int32), self.no_slopes.starts.astype(np.int32)
        return slots[0], sparse.csr_array(entries, shape=(self.size, self.free_count))

    def _checked(self, points: Floats) -> Floats:
        # Kernels check no index, and would compile anew for a strided or read-only array.
        points = np.array(points, dtype=float, order="C")
        if points.ndim != 2 or points.shape[1] != self.free_count:
            raise wrong_shape(points, self.free_count)
        return points
