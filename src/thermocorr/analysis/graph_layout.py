"""Placing a network's nodes in the plane."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse.csgraph import shortest_path

from thermocorr.arrays import Floats

_ITERATIONS = 200


def stress_layout(count: int, edges: Sequence[tuple[int, int]]) -> Floats:
    """Distances in the plane follow those along the edges (stress majorisation: Gansner, Koren and North 2004)."""
    adjacency = np.zeros((count, count))
    for first, second in edges:
        adjacency[first, second] = 1.0
    wanted = shortest_path(adjacency, directed=False)
    wanted[np.isinf(wanted)] = wanted[np.isfinite(wanted)].max() + 1
    weights = np.divide(1.0, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    centring = np.eye(count) - 1 / count
    spreads, axes = np.linalg.eigh(-0.5 * centring @ wanted**2 @ centring)
    # Mirror-image nodes start at one place, from which only a nudge parts them.
    places: Floats = np.random.default_rng(0).normal(0, 0.1, (count, 2))
    places[:, : min(count, 2)] += (axes * np.sqrt(np.abs(spreads)))[:, :-3:-1]
    for _ in range(_ITERATIONS):
        distances = np.linalg.norm(places[:, None] - places, axis=2)
        pulls = np.divide(weights * wanted, distances, out=np.zeros_like(wanted), where=distances > 0)
        places = inverse @ (np.diag(pulls.sum(axis=1)) - pulls) @ places
    return places
