format: 1
name: klement4-linear
description: Klement's four nodes with linearised radiation; three free links, starting from zero
source: Torralbo et al. 2018, section 5
parameters:
  x1: {start: 0, bounds: [0, 2.5], reference: 0.11, unit: W/K}
  x2: {start: 0, bounds: [0, 2.5], reference: 0.12, unit: W/K}
  x3: {start: 0, bounds: [0, 2.5], reference: 0.13, unit: W/K}
  x4: {start: 0, bounds: [0, 2.5], reference: 0.14, unit: W/K}
  x5: {start: 0, bounds: [0, 2.5], reference: 0.15, unit: W/K}
  x6: {start: 0, bounds: [0, 2.5], reference: 0.16, unit: W/K}
free: [x1, x2, x3]
nodes:
  1: {}
  2: {}
  3: {}
  4: {}
  environment: {boundary: true}
conductors:
  - {between: [1, 2], linear: x1}
  - {between: [1, 3], linear: x2}
  - {between: [1, 4], linear: x3}
  - {between: [2, 3], linear: x4}
  - {between: [2, 4], linear: x5}
  - {between: [3, 4], linear: x6}
  - {between: [1, environment], linear: 1}
  - {between: [1, environment], linear: 4 * 5.67e-8 * 0.1 * 273^3}
  - {between: [2, environment], linear: 4 * 5.67e-8 * 0.1 * 273^3}
  - {between: [3, environment], linear: 4 * 5.67e-8 * 0.1 * 273^3}
  - {between: [4, environment], linear: 4 * 5.67e-8 * 0.1 * 273^3}
sensors: [1, 2, 3, 4]
cases:
  steady:
    loads: {1: 10, 2: 10, 3: 10, 4: 10}
    boundaries: {environment: 0}
