format: 1
name: phi-ele7-detailed
description: The seven-node PHI box fitted to the temperatures of a 4,657-node model; no reference values
source: Torralbo et al. 2018, section 6
sigma: 5.67e-8
parameters:
  x1: {start: 1, bounds: [0.01, 100], unit: W/K, description: wall to wall}
  x2: {start: 0.225, bounds: [0.00225, 22.5], unit: W/K, description: wall to top}
  x3: {start: 1.175, bounds: [0.01175, 117.5], unit: W/K, description: wall to baseplate}
  x4: {start: 1.05, bounds: [0.0105, 105], unit: W/K, description: wall to boards}
  x5: {start: 1.4375, bounds: [0.014375, 143.75], unit: W/K, description: baseplate to boards}
  x6: {start: 12.2, bounds: [0.122, 1220], unit: W/K, description: baseplate to spacecraft}
free: [x2, x3, x4, x5, x6]
nodes:
  1: {description: side wall}
  2: {description: side wall}
  3: {description: side wall}
  4: {description: side wall}
  5: {description: top}
  6: {description: baseplate}
  7: {description: boards}
  radiative-interface: {boundary: true}
  conductive-interface: {boundary: true}
conductors:
  - {between: [1, 2], linear: x1}
  - {between: [2, 3], linear: x1}
  - {between: [3, 4], linear: x1}
  - {between: [4, 1], linear: x1}
  - {between: [1, 5], linear: x2}
  - {between: [2, 5], linear: x2}
  - {between: [3, 5], linear: x2}
  - {between: [4, 5], linear: x2}
  - {between: [1, 6], linear: x3}
  - {between: [2, 6], linear: x3}
  - {between: [3, 6], linear: x3}
  - {between: [4, 6], linear: x3}
  - {between: [1, 7], linear: x4}
  - {between: [2, 7], linear: x4}
  - {between: [3, 7], linear: x4}
  - {between: [4, 7], linear: x4}
  - {between: [6, 7], linear: x5}
  - {between: [6, conductive-interface], linear: x6}
  - {between: [1, radiative-interface], radiative: 0.03105}
  - {between: [2, radiative-interface], radiative: 0.03105}
  - {between: [3, radiative-interface], radiative: 0.03105}
  - {between: [4, radiative-interface], radiative: 0.03105}
  - {between: [5, radiative-interface], radiative: 0.036}
cases:
  hot:
    loads: {7: 30.9}
    boundaries: {radiative-interface: 50.0, conductive-interface: 48.9}
    measured: {1: 53.8, 2: 53.8, 3: 53.2, 4: 53.6, 5: 54.8, 6: 49.7, 7: 57.1}
  cold:
    loads: {7: 14.4}  # as in Table 5; Table 9 adds up to 14.2
    boundaries: {radiative-interface: -20.0, conductive-interface: -21.1}
    measured: {1: -17.6, 2: -17.7, 3: -17.6, 4: -17.9, 5: -16.6, 6: -20.4, 7: -15.8}
