format: 1
description: Two problems of the realistic tier, one of the right form and one that lacks a heat path; part of quick
problems:
  - {name: phi-ele7-test, hidden: [2, 3, 4], noise: 0.05, offset: 0.3, drift: 0.1}
  - {name: tribolab7-harness, hidden: [85070], noise: 0.05, offset: 0.3, drift: 0.15}
algorithms: [auto]
strategies: [plain, weighted, robust, prior, select, combined]
seeds: 5
budget: {cost_per_parameter: 100, seconds: 120}
