format: 1
title: Klement 2014
citation: >-
  J. Klement, On Using Quasi-Newton Algorithms of the Broyden Class for Model-to-Test Correlation,
  Journal of Aerospace Technology and Management, October-December 2014
# Iterations per decade of RSS, from the text on Figures 2 to 4. 2.5 stands for "two to three".
rates:
  klement4-underdetermined: {broyden: 2.5, broyden-klement: 2.5}
  klement4-determined: {broyden: 11, broyden-klement: 5}
  klement4-overdetermined: {broyden: 8, broyden-klement: 4}
least_rss: {klement4-overdetermined: 0.0375}
# Model solves for a correlation, from the text on Figure 6.
most_broyden_solves: 30
stochastic_solves: {genetic: 25600, apso: 6000}
least_advantage: 20
