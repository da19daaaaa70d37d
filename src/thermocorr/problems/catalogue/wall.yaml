format: 1
kind: wall
name: wall
description: Heat diffusion through a homogeneous wall under synthetic weather; resistance and capacitance free
source: Soderstrom and Halvarsson 1999, section 5.2; the input signals and the start are ours
parameters:
  R: {start: 5, bounds: [1, 30], reference: 10, unit: degC m2/W}
  C: {start: 25, bounds: [1, 30], reference: 15, unit: Wh/(degC m2)}
samples: 16384
step: 1  # hours
seed: 0
