"""Invented networks for tests, and their physics written out separately from the product."""

from dataclasses import dataclass

import numpy as np

from thermocorr.network.expression import Expression
from thermocorr.network.model import Conductor, Drive, LoadCase, Network, Node, Scheme, Table
from thermocorr.network.solver import Request, Solver

SIGMA = 5.670374419e-8
number = Expression.number


@dataclass
class Sample:
    """Temperatures are in kelvin. Every value of the network and of its case is one of the `values`."""

    network: Network
    case: LoadCase
    values: dict

    @property
    def point(self):
        return np.array(list(self.values.values()))

    def solver(self, dense=None):
        return Solver(self.network, [Request(self.case, self.network.solved)], list(self.values), {}, dense)

    def temperatures(self):
        return self.solver().solve(self.point).reshape(-1, len(self.network.nodes))

    def capacities(self):
        return np.array([node.capacity.evaluate(self.values) for node in self.network.nodes])

    def loads(self):
        return np.array([self.case.loads[name].value.evaluate(self.values) for name in self.network.solved])

    def heat_into(self, solved):
        """The net heat through the conductors into every node, boundaries last, for constant drives."""
        edges = {name: drive.value.evaluate(self.values) for name, drive in self.case.boundaries.items()}
        temperature = dict(zip(self.network.solved, solved, strict=True)) | edges
        heat = dict.fromkeys(temperature, 0.0)
        for link in self.network.conductors:
            a, b = (temperature[name] for name in link.between)
            flow = link.value.evaluate(self.values) * (SIGMA * (b**4 - a**4) if link.radiative else b - a)
            if link.table:
                flow *= np.interp((a + b) / 2, link.table.temperatures, link.table.factors)
            heat[link.between[0]] += flow
            heat[link.between[1]] -= flow
        return np.array(list(heat.values()))


def random_sample(
    seed, size, scheme=None, *, decades=0.5, massless=True, tables=False, profiles=False, from_steady=False
):
    """A connected network; steady if `scheme` is None."""
    random = np.random.default_rng(seed)
    values = {}

    def parameter(typical, spread=decades):
        name = f"p{len(values)}"
        values[name] = typical * 10 ** random.uniform(-spread, spread)
        return name

    def value(typical, spread=decades):
        name = parameter(typical, spread)
        shared = random.random() < 0.2
        return Expression.parse(f"{name} * sqrt(p0 / {values['p0']!r})" if shared else name, values)

    def table():
        return Table((10.0, 2000.0), tuple(random.uniform(0.5, 3, 2))) if tables and random.random() < 0.5 else None

    parameter(1.0)
    boundaries = ("space", "plate")
    names = [f"n{index}" for index in range(size)]
    nodes = [Node(name) if massless and random.random() < 0.25 else Node(name, value(500), table()) for name in names]
    known = [*boundaries, *names]
    pairs = [(name, known[random.integers(index + 2)]) for index, name in enumerate(names)]
    pairs += [tuple(map(str, random.choice(known, 2, replace=False))) for _ in range(size // 2)]
    radiates = random.random(len(pairs)) < 0.5
    links = [
        Conductor(pair, value(0.1 if r else 1.0), bool(r), table()) for pair, r in zip(pairs, radiates, strict=True)
    ]
    times = None if scheme is None else np.cumsum([0, *random.uniform(20, 100, 6)])

    def drive(expression, varying):
        if not varying or times is None:
            return Drive(expression)
        return Drive(expression, random.uniform(0.8, 1.2, len(times)), bool(random.integers(2)))

    def drives(varying):
        edges = {"space": drive(value(3, 0.1), varying), "plate": drive(value(280, 0.1), varying)}
        return edges, {name: drive(value(5), varying) for name in names}

    initial = {} if scheme is None else {name: value(290, 0.03) for name in names}
    if from_steady and scheme is not None:
        initial = LoadCase("before", *drives(False))
    case = LoadCase("test", *drives(profiles), times, initial, scheme or Scheme.SDIRK4)
    return Sample(Network(tuple(nodes), boundaries, tuple(links), SIGMA, 0.0), case, values)


def central_differences(function, point, step=1e-5):
    """The Jacobian times the parameter values."""
    return np.column_stack([function(point + delta) - function(point - delta) for delta in np.diag(step * point)]) / (
        2 * step
    )
