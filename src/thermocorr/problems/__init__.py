"""Problem files, the catalogue, and the objective through which algorithms see a problem."""
