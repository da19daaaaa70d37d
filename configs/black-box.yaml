format: 1
description: The solves that methods with temperatures only need to cut the RSS gap 1,000-fold
problems:
  - klement4-underdetermined
  - klement4-determined
  - klement4-overdetermined
  - klement4-linear
  - phi-ele4
  - transient4
  - tribolab7
  - {name: tribolab7, label: tribolab7-hidden1, hidden: [85040]}
  - {name: tribolab7, label: tribolab7-hidden2, hidden: [85040, 85070]}
  - tribolab16-standin
algorithms:
  - secant
  - {name: dfols, noisy: false, first_step: [0.03, 0.1, 0.3, 0.6]}
  - {name: trf, label: trf-forward, derivatives: forward, scale: [start, none]}
  - broyden
  - broyden-klement
  - bobyqa
  - cmaes
  - de
seeds: 3
budget: {cost_per_parameter: 60}
