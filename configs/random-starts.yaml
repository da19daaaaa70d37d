format: 1
description: A hundred random starts within a factor of 5 of the truth, on tribolab7 and transient4 with hidden nodes
problems:
  - {name: tribolab7, label: tribolab7-cold, hidden: [85040, 85070], cases: [cold], start_spread: 5}
  - {name: tribolab7, label: tribolab7-all-cases, hidden: [85040, 85070], start_spread: 5}
  - {name: transient4, hidden: [2], start_spread: 5}
algorithms: [auto, trf, jacobian]
seeds: 100
budget: {cost_per_parameter: 300}
