format: 1
description: The papers' problems against the five method families, and two realistic tests against the strategies
problems:
  - klement4-underdetermined
  - klement4-determined
  - klement4-overdetermined
  - klement4-linear
  - phi-ele7
  - phi-ele4
  - phi-ele7-detailed
  - transient4
  - tribolab7
  - tribolab16-standin
  - cube5
  - cube20
algorithms: [broyden, broyden-klement, jacobian, genetic, pso, apso, slsqp, mma, lbfgs, heat-balance, trf, auto]
seeds: 3
budget: {cost: 5000, seconds: 120}
include: [quick-realistic]
