"""Numba kernels. They work on plain arrays; `network.layout` builds those from a network."""
