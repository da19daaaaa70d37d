format: 1
name: klement4-overdetermined
description: Four radiating nodes, steady; three free links and one held at a wrong value, so no exact fit
source: Klement, J. Aerosp. Technol. Manag., 2014; link numbering from Torralbo et al. 2018, section 5
sigma: 5.67e-8
parameters:
  x1: {start: 0.5, bounds: [0.05, 1], reference: 0.11, unit: W/K}
  x2: {start: 0.5, bounds: [0.05, 1], reference: 0.12, unit: W/K}
  x3: {start: 0.5, bounds: [0.05, 1], reference: 0.13, unit: W/K}
  x4: {start: 0.5, bounds: [0.05, 1], reference: 0.14, unit: W/K}
  x5: {start: 0.5, bounds: [0.05, 1], reference: 0.15, unit: W/K}
  x6: {start: 0.5, bounds: [0.05, 1], reference: 0.16, unit: W/K}
fixed: {x3: 0.13, x5: 0.6, x6: 0.16}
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
  - {between: [1, environment], radiative: 0.1}
  - {between: [2, environment], radiative: 0.1}
  - {between: [3, environment], radiative: 0.1}
  - {between: [4, environment], radiative: 0.1}
sensors: [1, 2, 3, 4]
cases:
  steady:
    loads: {1: 10, 2: 10, 3: 10, 4: 10}
    boundaries: {environment: 0}
