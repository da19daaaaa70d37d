format: 1
description: Two hundred noisy repeats of tribolab7, to hold the 95 % intervals against the truth
problems:
  - {name: tribolab7, noise: 0.1}
algorithms: [auto]
seeds: 200
