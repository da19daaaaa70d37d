format: 1
description: Strategies on public measurements, ranked by the error in a held-out run; needs THERMOCORR_OUTSIDE_DATA
problems: [tclab-dowling, tclab-apmonitor, a123]
algorithms:
  - {name: auto, strategies: [plain, weighted, robust, prior, select, combined]}
  - {name: secant, strategies: [plain, combined]}
  # The families of the papers, as they were published.
  - broyden
  - jacobian
  - slsqp
  - genetic
  - pso
  - heat-balance
  - ekf
seeds: 10
budget: {cost_per_parameter: 100, seconds: 120}
