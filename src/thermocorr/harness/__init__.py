"""Metering, single runs, sweeps, executors, the result store and MLflow tracking."""
