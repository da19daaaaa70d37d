"""The functions that `thermocorr` exports and that the commands call."""
