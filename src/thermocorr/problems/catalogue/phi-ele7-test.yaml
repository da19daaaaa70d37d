format: 1
name: phi-ele7-test
description: The PHI electronics box in two balance cases and a switch-on; two flight cases are held out
source: Network and balance cases from Torralbo et al. 2018, section 6; capacities, switch-on and flight cases are invented
sigma: 5.67e-08
parameters:
  x2: {start: 0.1125, reference: 0.225, unit: W/K, description: wall to top}
  x3: {start: 0.5875, reference: 1.175, unit: W/K, description: wall to baseplate}
  x4: {start: 0.525, reference: 1.05, unit: W/K, description: wall to boards}
  x5: {start: 0.71875, reference: 1.4375, unit: W/K, description: baseplate to boards}
  x6: {start: 6.1, reference: 12.2, unit: W/K, description: baseplate to spacecraft}
  C_case: {start: 2400, reference: 1800, unit: J/K, description: "walls, top and baseplate"}
  C_boards: {start: 1500, reference: 2200, unit: J/K}
nodes:
  1: {capacity: 0.12 * C_case, description: side wall}
  2: {capacity: 0.12 * C_case, description: side wall}
  3: {capacity: 0.12 * C_case, description: side wall}
  4: {capacity: 0.12 * C_case, description: side wall}
  5: {capacity: 0.12 * C_case, description: top}
  6: {capacity: 0.4 * C_case, description: baseplate}
  7: {capacity: C_boards, description: boards}
  radiative-interface: {boundary: true}
  conductive-interface: {boundary: true}
conductors:
  - {between: [1, 2], linear: 1}
  - {between: [2, 3], linear: 1}
  - {between: [3, 4], linear: 1}
  - {between: [4, 1], linear: 1}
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
validation: [flight-hot, flight-cold]
cases:
  hot:
    loads: {7: 30.9}
    boundaries: {radiative-interface: 50, conductive-interface: 48.9}
  cold:
    loads: {7: 14.4}
    boundaries: {radiative-interface: -20, conductive-interface: -21.1}
  switch-on:
    duration: 7200
    step: 60
    initial: 20
    loads: {7: {table: [[0, 30.9], [3600, 0]]}}
    boundaries: {radiative-interface: 20, conductive-interface: 20}
  flight-hot:
    description: Flight
    duration: 7200
    step: 120
    initial: 45
    loads: {7: {table: [[0, 42], [1200, 15]], period: 2400}}
    boundaries: {radiative-interface: 80, conductive-interface: 45}
  flight-cold:
    description: Flight
    loads: {7: 30.9}
    boundaries: {radiative-interface: -80, conductive-interface: -35}
