format: 1
description: The hollow cube with each face as a centre and a rim
source: Network from Ishimoto 1969, Tables A-1 and A-2, in Btu, hours, feet and degF; the cases are invented
temperature_unit: degF
absolute_zero: -460
sigma: 1.714e-09
parameters:
  a12: 0.5
  a15: 0.5
  a23: 0.5
  a34: 0.5
  a45: 0.5
  b12: 0.2
  b15: 0.2
  b23: 0.2
  b34: 0.2
  b45: 0.2
nodes:
  1: {capacity: 0.1}
  1-rim: {capacity: 0.1}
  2: {capacity: 0.1}
  2-rim: {capacity: 0.1}
  3: {capacity: 0.1}
  3-rim: {capacity: 0.1}
  4: {capacity: 0.1}
  4-rim: {capacity: 0.1}
  5: {capacity: 0.1}
  5-rim: {capacity: 0.1}
  6: {boundary: true, description: space}
conductors:
  - {between: [1, 1-rim], linear: 10}
  - {between: [2, 2-rim], linear: 10}
  - {between: [3, 3-rim], linear: 10}
  - {between: [4, 4-rim], linear: 10}
  - {between: [5, 5-rim], linear: 10}
  - {between: [1-rim, 2-rim], linear: a12}
  - {between: [1-rim, 4-rim], linear: 0.5}
  - {between: [1-rim, 5-rim], linear: a15}
  - {between: [2-rim, 3-rim], linear: a23}
  - {between: [2-rim, 5-rim], linear: 0.5}
  - {between: [3-rim, 4-rim], linear: a34}
  - {between: [3-rim, 5-rim], linear: 0.5}
  - {between: [4-rim, 5-rim], linear: a45}
  - {between: [1, 2], radiative: b12 / 2}
  - {between: [1-rim, 2-rim], radiative: b12 / 2}
  - {between: [1, 3], radiative: 0.1}
  - {between: [1-rim, 3-rim], radiative: 0.1}
  - {between: [1, 4], radiative: 0.1}
  - {between: [1-rim, 4-rim], radiative: 0.1}
  - {between: [1, 5], radiative: b15 / 2}
  - {between: [1-rim, 5-rim], radiative: b15 / 2}
  - {between: [1, 6], radiative: 0.6}
  - {between: [1-rim, 6], radiative: 0.6}
  - {between: [2, 3], radiative: b23 / 2}
  - {between: [2-rim, 3-rim], radiative: b23 / 2}
  - {between: [2, 4], radiative: 0.1}
  - {between: [2-rim, 4-rim], radiative: 0.1}
  - {between: [2, 5], radiative: 0.1}
  - {between: [2-rim, 5-rim], radiative: 0.1}
  - {between: [2, 6], radiative: 0.1}
  - {between: [2-rim, 6], radiative: 0.1}
  - {between: [3, 4], radiative: b34 / 2}
  - {between: [3-rim, 4-rim], radiative: b34 / 2}
  - {between: [3, 5], radiative: 0.1}
  - {between: [3-rim, 5-rim], radiative: 0.1}
  - {between: [3, 6], radiative: 0.6}
  - {between: [3-rim, 6], radiative: 0.6}
  - {between: [4, 5], radiative: b45 / 2}
  - {between: [4-rim, 5-rim], radiative: b45 / 2}
  - {between: [4, 6], radiative: 0.1}
  - {between: [4-rim, 6], radiative: 0.1}
  - {between: [5, 6], radiative: 0.6}
  - {between: [5-rim, 6], radiative: 0.6}
sensors: [1, 2, 3, 4, 5]
cases:
  heaters:
    description: Three heaters in turn
    duration: 1.2
    step: 0.02
    initial: 70
    signals:
      q1: {table: [[0, 250], [0.4, 50]]}
      q2: {table: [[0, 0], [0.4, 150], [0.8, 0]]}
      q5: {table: [[0, 100], [0.8, 300]]}
    loads: {1: q1 / 2, 1-rim: q1 / 2, 2: q2 / 2, 2-rim: q2 / 2, 5: q5 / 2, 5-rim: q5 / 2}
    boundaries: {6: -300}
  balance:
    loads: {1: 50, 1-rim: 50, 2: 75, 2-rim: 75, 5: 150, 5-rim: 150}
    boundaries: {6: -300}
  flight-hot:
    description: "Flight, with the Sun on face 3"
    duration: 1.5
    step: 0.05
    initial: 70
    signals: {sun: {table: [[0, 1], [0.95, 0]], period: 1.5}}
    loads: {1: 50, 1-rim: 50, 3: 400 * sun / 2, 3-rim: 400 * sun / 2, 5: 75, 5-rim: 75}
    boundaries: {6: -460}
  flight-cold:
    description: Flight
    loads: {1: 30, 1-rim: 30, 4: 30, 4-rim: 30, 5: 30, 5-rim: 30}
    boundaries: {6: -460}
