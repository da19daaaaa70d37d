format: 1
name: phi-ele7
description: The electronics box of Solar Orbiter's PHI in seven nodes, two steady cases; x1 is unobservable
source: Torralbo et al. 2018, section 6
sigma: 5.67e-8
parameters:
  x1: {start: 0.5, reference: 1, unit: W/K, description: wall to wall}
  x2: {start: 0.1125, reference: 0.225, unit: W/K, description: wall to top}
  x3: {start: 0.5875, reference: 1.175, unit: W/K, description: wall to baseplate}
  x4: {start: 0.525, reference: 1.05, unit: W/K, description: wall to boards}
  x5: {start: 0.71875, reference: 1.4375, unit: W/K, description: baseplate to boards}
  x6: {start: 6.1, reference: 12.2, unit: W/K, description: baseplate to spacecraft}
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
sensors: [1, 2, 3, 4, 5, 6, 7]
cases:
  hot:
    loads: {7: 30.9}
    boundaries: {radiative-interface: 50.0, conductive-interface: 48.9}
  cold:
    loads: {7: 14.4}  # as in Table 5; Table 9 adds up to 14.2
    boundaries: {radiative-interface: -20.0, conductive-interface: -21.1}
