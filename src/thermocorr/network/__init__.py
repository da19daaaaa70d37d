"""Physics: the thermal network, its steady and transient solvers, and exact sensitivities."""
