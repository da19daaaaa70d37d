format: 1
description: The published sweep; every algorithm on the papers' problems, then the realistic and the measured tier
problems:
  - two-node
  - klement4-underdetermined
  - klement4-determined
  - klement4-overdetermined
  - klement4-linear
  - phi-ele7
  - phi-ele4
  - phi-ele7-detailed
  - transient4
  - tribolab7
  - {name: tribolab16-standin, budget: {seconds: 900}}  # DFO-LS needs this long to spend its cost, here and twice below
  - cube5
  - {name: cube20, budget: {seconds: 900}}
  - wall
  - panel
  - {name: transient4, label: transient4-hidden1, hidden: [2]}
  - {name: tribolab7, label: tribolab7-hidden1-cold, hidden: [85040], cases: [cold]}
  - {name: tribolab7, label: tribolab7-hidden2, hidden: [85040, 85070]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden3, hidden: [85040, 85070, 85030], cases: [cold, hot, stay-alive], budget: {seconds: 900}}
  - {name: cube5, label: cube5-hidden1, hidden: [4], free: [a12, a15, a23, a34, a45, b12, b15, b23, b34, b45, T4]}
  - {name: tribolab7, label: tribolab7-hidden1-random-start, hidden: [85040], cases: [hot], start_spread: 5}
  - {name: phi-ele4, label: phi-ele4-noise, noise: 0.02}
  - {name: tribolab7, label: tribolab7-noise, noise: 0.1}
  - {name: cube5, label: cube5-noise, noise: 0.02}
  - {name: wall, label: wall-noise, noise: 0.1}
  - {name: klement4-linear, label: klement4-linear-rounded, round: 2}
  - {name: phi-ele4, label: phi-ele4-rounded, round: 2}
  - {name: tribolab7, label: tribolab7-rounded, round: 2}
  # Most runs on these last as long as they may. Tables mark the cells that the clock decided.
  - {name: panel-1500, seeds: 2, budget: {seconds: 30}}
  - {name: panel-1500-transient, seeds: 2, budget: {seconds: 30}}
algorithms:
  - auto
  - secant
  - trf
  - jacobian
  - broyden
  - broyden-klement
  - dfols
  - heat-balance
  - quasilinearization
  - cmaes
  - genetic
  - pso
  - apso
  - de
  - bobyqa
  - slsqp
  - lbfgs
  - mma
  - {name: trf, label: trf-forward, derivatives: forward}
  - ekf
  - kalman
  - recursive-least-squares
  - flux-least-squares
  - regression
  - direct-time
  - direct-frequency
  - arx-frequency
  - arx-poles
  - arx-indirect
  - twin
seeds: 10
budget: {cost_per_parameter: 300, seconds: 120}
include: [realistic, measured]
