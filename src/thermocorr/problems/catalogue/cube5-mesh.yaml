format: 1
name: cube5-mesh
description: As cube5-test, but the readings come from a mesh of ten nodes
source: Network from Ishimoto 1969, Tables A-1 and A-2, in Btu, hours, feet and degF; the cases are invented
truth: truth/cube5-mesh.yaml
temperature_unit: degF
absolute_zero: -460
sigma: 1.714e-09
parameters:
  a12: {start: 0.8, unit: Btu/(h degF)}
  a15: {start: 1, unit: Btu/(h degF)}
  a23: {start: 0.3, unit: Btu/(h degF)}
  a34: {start: 0.1, unit: Btu/(h degF)}
  a45: {start: 0.4, unit: Btu/(h degF)}
  b12: {start: 0.3, unit: ft2}
  b15: {start: 0.4, unit: ft2}
  b23: {start: 0.1, unit: ft2}
  b34: {start: 0.5, unit: ft2}
  b45: {start: 0.7, unit: ft2}
nodes:
  1: {capacity: 0.2}
  2: {capacity: 0.2}
  3: {capacity: 0.2}
  4: {capacity: 0.2}
  5: {capacity: 0.2}
  6: {boundary: true, description: space}
conductors:
  - {between: [1, 2], linear: a12}
  - {between: [1, 4], linear: 0.5}
  - {between: [1, 5], linear: a15}
  - {between: [2, 3], linear: a23}
  - {between: [2, 5], linear: 0.5}
  - {between: [3, 4], linear: a34}
  - {between: [3, 5], linear: 0.5}
  - {between: [4, 5], linear: a45}
  - {between: [1, 2], radiative: b12}
  - {between: [1, 3], radiative: 0.2}
  - {between: [1, 4], radiative: 0.2}
  - {between: [1, 5], radiative: b15}
  - {between: [1, 6], radiative: 1.2}
  - {between: [2, 3], radiative: b23}
  - {between: [2, 4], radiative: 0.2}
  - {between: [2, 5], radiative: 0.2}
  - {between: [2, 6], radiative: 0.2}
  - {between: [3, 4], radiative: b34}
  - {between: [3, 5], radiative: 0.2}
  - {between: [3, 6], radiative: 1.2}
  - {between: [4, 5], radiative: b45}
  - {between: [4, 6], radiative: 0.2}
  - {between: [5, 6], radiative: 1.2}
sensors: [1, 2, 3, 4, 5]
validation: [flight-hot, flight-cold]
cases:
  heaters:
    description: Three heaters in turn
    duration: 1.2
    step: 0.02
    initial: 70
    loads:
      1: {table: [[0, 250], [0.4, 50]]}
      2: {table: [[0, 0], [0.4, 150], [0.8, 0]]}
      5: {table: [[0, 100], [0.8, 300]]}
    boundaries: {6: -300}
  balance:
    loads: {1: 100, 2: 150, 5: 300}
    boundaries: {6: -300}
  flight-hot:
    description: "Flight, with the Sun on face 3"
    duration: 1.5
    step: 0.05
    initial: 70
    signals: {sun: {table: [[0, 1], [0.95, 0]], period: 1.5}}
    loads: {1: 100, 3: 400 * sun, 5: 150}
    boundaries: {6: -460}
  flight-cold:
    description: Flight
    loads: {1: 60, 4: 60, 5: 60}
    boundaries: {6: -460}
