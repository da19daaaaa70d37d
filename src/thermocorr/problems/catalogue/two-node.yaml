format: 1
name: two-node
description: Two nodes with linearised radiation and one free link; its Jacobian and optimum have closed forms
source: The network of Torralbo et al. 2018, section 3, which gives no numbers; these are invented
parameters:
  k12: {start: 2, reference: 0.5, unit: W/K}
nodes:
  1: {}
  2: {}
  environment: {boundary: true}
conductors:
  - {between: [1, 2], linear: k12}
  - {between: [1, environment], linear: 0.4}
  - {between: [2, environment], linear: 0.8}
sensors: [1, 2]
cases:
  steady:
    loads: {1: 10, 2: 2}
    boundaries: {environment: 0}
