format: 1
description: A plug-in's algorithm and problem beside built-in ones
plugins: [compass.py]
problems: [cooling, phi-ele4]
algorithms:
  - {name: compass, step: [0.1, 0.5]}
  - secant
budget: {cost: 2000}
