"""Derivatives of a steady state by the adjoint method: one substitution a sensor, in place of one a parameter."""

import numpy as np

from thermocorr.arrays import Floats, Indices
from thermocorr.network.kernels.jit import entry, inlined
from thermocorr.network.kernels.load_case import new_work
from thermocorr.network.kernels.lu import add_row, factorise, solve_columns_transposed
from thermocorr.network.kernels.newton import assemble, unit_flow
from thermocorr.network.kernels.stepping import set_drives
from thermocorr.network.kernels.structures import Pattern, Schedule, Slopes, Wiring


@inlined
def _add_to_parameters(by_parameter: Floats, slopes: Slopes, slot: int, weight: float, response: Floats) -> None:
    for place in range(slopes.starts[slot], slopes.starts[slot + 1]):
        add_row(by_parameter[slopes.parameters[place]], weight * slopes.values[place], response)


@entry
def differentiate_steady(
    wiring: Wiring,
    pattern: Pattern,
    schedule: Schedule,
    slots: Floats,
    slopes: Slopes,
    state: Floats,
    watched: Indices,
    by_parameter: Floats,
) -> None:
    """Add the Jacobian at the solved `state` to `by_parameter`, which has a row per parameter."""
    solved, links = wiring.solved, wiring.links
    work = new_work(wiring, pattern, schedule, np.zeros((wiring.total, 0)))
    for i in range(solved):
        work.temperature[i] = state[i]
    set_drives(wiring, schedule, slots, work, 0, 0.0)
    assemble(wiring, pattern, slots, work, 0.0)
    factorise(pattern, work.matrix, work.row)
    # Row i becomes the sensors' response to a unit of heat into node i; a boundary's row, to a degree more there.
    response = np.zeros((wiring.total, len(watched)))
    for k in range(len(watched)):
        response[watched[k], k] = 1.0
    solve_columns_transposed(pattern, work.matrix, response)
    for link in range(len(links)):
        a, b = links[link, 0], links[link, 1]
        if a < solved:
            flow, _, by_b = unit_flow(wiring, work, link)
            _add_to_parameters(by_parameter, slopes, solved + link, flow, response[a])
            if b < solved:
                _add_to_parameters(by_parameter, slopes, solved + link, -flow, response[b])
            else:
                add_row(response[b], slots[solved + link] * by_b, response[a])
    for drive in range(len(schedule.drives)):
        _add_to_parameters(by_parameter, slopes, schedule.drives[drive, 1], 1.0, response[schedule.drives[drive, 0]])
