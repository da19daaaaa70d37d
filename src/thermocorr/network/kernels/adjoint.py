"""Derivatives of a steady state by the adjoint method: one substitution a sensor, in place of one a parameter."""

from thermocorr.arrays import Floats
from thermocorr.network.kernels.jit import inlined, inner
from thermocorr.network.kernels.lu import solve_columns_transposed
from thermocorr.network.kernels.newton import unit_flow, update_potentials
from thermocorr.network.kernels.rows import add_row
from thermocorr.network.kernels.structures import Pass, Pattern, Slopes, Wiring, Work


@inlined
def _add_to_parameters(by_parameter: Floats, slopes: Slopes, slot: int, weight: float, response: Floats) -> None:
    for place in range(slopes.starts[slot], slopes.starts[slot + 1]):
        add_row(by_parameter[slopes.parameters[place]], weight * slopes.values[place], response)


@inner
def differentiate_steady(
    wiring: Wiring,
    pattern: Pattern,
    run: Pass,
    slots: Floats,
    slopes: Slopes,
    work: Work,
    response: Floats,
    by_parameter: Floats,
    readings_by: Floats,
) -> None:
    """The Jacobian of the state in `work`, with Newton's last factors.

    `response` and `by_parameter` are zeros, with a row per node or parameter and a column per sensor.
    """
    solved, links, schedule, watched = wiring.solved, wiring.links, run.schedule, run.watched
    update_potentials(wiring, work)
    # Row i becomes the sensors' response to a unit of heat into node i; a boundary's row, to a degree more there.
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
    for k in range(len(watched)):
        for parameter in range(len(by_parameter)):
            readings_by[k, parameter] = by_parameter[parameter, k]
