"""The five methods of Soderstrom and Halvarsson (1999) for the wall. Equation numbers are theirs."""
