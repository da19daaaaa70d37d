"""The homogeneous wall of Soderstrom and Halvarsson (1999). Equation numbers are theirs; times are in hours."""
