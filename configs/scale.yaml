format: 1
description: auto on the two invented spacecraft of 1,500 nodes, with noisy sensors
problems:
  - {name: panel-1500, noise: 0.1}
  - {name: panel-1500-transient, noise: 0.1}
algorithms: [auto]
budget: {seconds: 1800}
