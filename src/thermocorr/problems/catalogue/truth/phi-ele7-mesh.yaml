format: 1
description: The PHI box with each wall in three strips and three boards of unequal power
source: Network and balance cases from Torralbo et al. 2018, section 6; capacities, switch-on and flight cases are invented
sigma: 5.67e-08
parameters:
  x2: 0.225
  x3: 1.175
  x4: 1.05
  x5: 1.4375
  x6: 12.2
  C_case: 1800
  C_boards: 2200
nodes:
  1: {capacity: 0.04 * C_case, description: "side wall, middle"}
  1-high: {capacity: 0.04 * C_case}
  1-low: {capacity: 0.04 * C_case}
  2: {capacity: 0.04 * C_case, description: "side wall, middle"}
  2-high: {capacity: 0.04 * C_case}
  2-low: {capacity: 0.04 * C_case}
  3: {capacity: 0.04 * C_case, description: "side wall, middle"}
  3-high: {capacity: 0.04 * C_case}
  3-low: {capacity: 0.04 * C_case}
  4: {capacity: 0.04 * C_case, description: "side wall, middle"}
  4-high: {capacity: 0.04 * C_case}
  4-low: {capacity: 0.04 * C_case}
  5: {capacity: 0.12 * C_case, description: top}
  6: {capacity: 0.4 * C_case, description: baseplate}
  7: {capacity: C_boards / 3, description: middle board}
  7-high: {capacity: C_boards / 3}
  7-low: {capacity: C_boards / 3}
  conductive-interface: {boundary: true}
  radiative-interface: {boundary: true}
conductors:
  - {between: [1-low, 1], linear: 3}
  - {between: [1, 1-high], linear: 3}
  - {between: [1-low, 6], linear: 1.6 * x3}
  - {between: [1-high, 5], linear: 1.1 * x2}
  - {between: [1-low, 2-low], linear: 1 / 3}
  - {between: [1-low, 7-low], linear: x4 / 3}
  - {between: [1-low, radiative-interface], radiative: 0.01035}
  - {between: [1, 2], linear: 1 / 3}
  - {between: [1, 7], linear: x4 / 3}
  - {between: [1, radiative-interface], radiative: 0.01035}
  - {between: [1-high, 2-high], linear: 1 / 3}
  - {between: [1-high, 7-high], linear: x4 / 3}
  - {between: [1-high, radiative-interface], radiative: 0.01035}
  - {between: [2-low, 2], linear: 3}
  - {between: [2, 2-high], linear: 3}
  - {between: [2-low, 6], linear: 1.6 * x3}
  - {between: [2-high, 5], linear: 1.1 * x2}
  - {between: [2-low, 3-low], linear: 1 / 3}
  - {between: [2-low, 7-low], linear: x4 / 3}
  - {between: [2-low, radiative-interface], radiative: 0.01035}
  - {between: [2, 3], linear: 1 / 3}
  - {between: [2, 7], linear: x4 / 3}
  - {between: [2, radiative-interface], radiative: 0.01035}
  - {between: [2-high, 3-high], linear: 1 / 3}
  - {between: [2-high, 7-high], linear: x4 / 3}
  - {between: [2-high, radiative-interface], radiative: 0.01035}
  - {between: [3-low, 3], linear: 3}
  - {between: [3, 3-high], linear: 3}
  - {between: [3-low, 6], linear: 1.6 * x3}
  - {between: [3-high, 5], linear: 1.1 * x2}
  - {between: [3-low, 4-low], linear: 1 / 3}
  - {between: [3-low, 7-low], linear: x4 / 3}
  - {between: [3-low, radiative-interface], radiative: 0.01035}
  - {between: [3, 4], linear: 1 / 3}
  - {between: [3, 7], linear: x4 / 3}
  - {between: [3, radiative-interface], radiative: 0.01035}
  - {between: [3-high, 4-high], linear: 1 / 3}
  - {between: [3-high, 7-high], linear: x4 / 3}
  - {between: [3-high, radiative-interface], radiative: 0.01035}
  - {between: [4-low, 4], linear: 3}
  - {between: [4, 4-high], linear: 3}
  - {between: [4-low, 6], linear: 1.6 * x3}
  - {between: [4-high, 5], linear: 1.1 * x2}
  - {between: [4-low, 1-low], linear: 1 / 3}
  - {between: [4-low, 7-low], linear: x4 / 3}
  - {between: [4-low, radiative-interface], radiative: 0.01035}
  - {between: [4, 1], linear: 1 / 3}
  - {between: [4, 7], linear: x4 / 3}
  - {between: [4, radiative-interface], radiative: 0.01035}
  - {between: [4-high, 1-high], linear: 1 / 3}
  - {between: [4-high, 7-high], linear: x4 / 3}
  - {between: [4-high, radiative-interface], radiative: 0.01035}
  - {between: [6, 7-low], linear: x5}
  - {between: [7-low, 7], linear: 1}
  - {between: [7, 7-high], linear: 1}
  - {between: [6, conductive-interface], linear: x6}
  - {between: [5, radiative-interface], radiative: 0.036}
sensors: [1, 2, 3, 4, 5, 6, 7]
cases:
  hot:
    signals: {power: 30.9}
    loads: {7-low: 0.45 * power, 7: 0.35 * power, 7-high: 0.2 * power}
    boundaries: {radiative-interface: 50, conductive-interface: 48.9}
  cold:
    signals: {power: 14.4}
    loads: {7-low: 0.45 * power, 7: 0.35 * power, 7-high: 0.2 * power}
    boundaries: {radiative-interface: -20, conductive-interface: -21.1}
  switch-on:
    duration: 7200
    step: 60
    initial: 20
    signals: {power: {table: [[0, 30.9], [3600, 0]]}}
    loads: {7-low: 0.45 * power, 7: 0.35 * power, 7-high: 0.2 * power}
    boundaries: {radiative-interface: 20, conductive-interface: 20}
  flight-hot:
    description: Flight
    duration: 7200
    step: 120
    initial: 45
    signals: {power: {table: [[0, 42], [1200, 15]], period: 2400}}
    loads: {7-low: 0.45 * power, 7: 0.35 * power, 7-high: 0.2 * power}
    boundaries: {radiative-interface: 80, conductive-interface: 45}
  flight-cold:
    description: Flight
    signals: {power: 30.9}
    loads: {7-low: 0.45 * power, 7: 0.35 * power, 7-high: 0.2 * power}
    boundaries: {radiative-interface: -80, conductive-interface: -35}
