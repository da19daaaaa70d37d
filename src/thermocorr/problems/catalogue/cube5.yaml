format: 1
name: cube5
description: A hollow cube of five faces, open to space, cooling down; ten free conductors
source: Ishimoto 1969, Tables A-1 and A-2; starts from Tables 4-24 and 4-25
# Units: Btu, hour, foot and degF, as in the report.
temperature_unit: degF
absolute_zero: -460
sigma: 0.1714e-8
parameters:
  a12: {start: 0.8, reference: 0.5, unit: Btu/(h degF)}
  a14: {start: 0.5, reference: 0.5, unit: Btu/(h degF)}
  a15: {start: 1.0, reference: 0.5, unit: Btu/(h degF)}
  a23: {start: 0.3, reference: 0.5, unit: Btu/(h degF)}
  a25: {start: 0.5, reference: 0.5, unit: Btu/(h degF)}
  a34: {start: 0.1, reference: 0.5, unit: Btu/(h degF)}
  a35: {start: 0.5, reference: 0.5, unit: Btu/(h degF)}
  a45: {start: 0.4, reference: 0.5, unit: Btu/(h degF)}
  b12: {start: 0.3, reference: 0.2, unit: ft2}
  b13: {start: 0.2, reference: 0.2, unit: ft2}
  b14: {start: 0.2, reference: 0.2, unit: ft2}
  b15: {start: 0.4, reference: 0.2, unit: ft2}
  b16: {start: 1.2, reference: 1.2, unit: ft2}
  b23: {start: 0.1, reference: 0.2, unit: ft2}
  b24: {start: 0.2, reference: 0.2, unit: ft2}
  b25: {start: 0.2, reference: 0.2, unit: ft2}
  b26: {start: 0.2, reference: 0.2, unit: ft2}
  b34: {start: 0.5, reference: 0.2, unit: ft2}
  b35: {start: 0.2, reference: 0.2, unit: ft2}
  b36: {start: 1.2, reference: 1.2, unit: ft2}
  b45: {start: 0.7, reference: 0.2, unit: ft2}
  b46: {start: 0.2, reference: 0.2, unit: ft2}
  b56: {start: 1.2, reference: 1.2, unit: ft2}
  C1: {start: 0.2, reference: 0.2, unit: Btu/degF}
  C2: {start: 0.2, reference: 0.2, unit: Btu/degF}
  C3: {start: 0.2, reference: 0.2, unit: Btu/degF}
  C4: {start: 0.2, reference: 0.2, unit: Btu/degF}
  C5: {start: 0.2, reference: 0.2, unit: Btu/degF}
  Q1: {start: 100, reference: 100, unit: Btu/h}
  Q2: {start: 150, reference: 150, unit: Btu/h}
  Q3: {start: 0, bounds: [-100, 100], reference: 0, unit: Btu/h}
  Q4: {start: 0, bounds: [-100, 100], reference: 0, unit: Btu/h}
  Q5: {start: 300, reference: 300, unit: Btu/h}
  # Initial temperatures of the transient cases.
  T1: {start: 64.9, bounds: [-100, 300], reference: 64.9, unit: degF}
  T2: {start: 107, bounds: [-100, 300], reference: 114.6, unit: degF}
  T3: {start: 36.4, bounds: [-100, 300], reference: 36.4, unit: degF}
  T4: {start: 111.8, bounds: [-100, 300], reference: 62.1, unit: degF}
  T5: {start: 102.6, bounds: [-100, 300], reference: 102.6, unit: degF}
free: [a12, a15, a23, a34, a45, b12, b15, b23, b34, b45]
nodes:
  1: {capacity: C1}
  2: {capacity: C2}
  3: {capacity: C3}
  4: {capacity: C4}
  5: {capacity: C5}
  6: {boundary: true, description: space}
conductors:
  - {between: [1, 2], linear: a12}
  - {between: [1, 4], linear: a14}
  - {between: [1, 5], linear: a15}
  - {between: [2, 3], linear: a23}
  - {between: [2, 5], linear: a25}
  - {between: [3, 4], linear: a34}
  - {between: [3, 5], linear: a35}
  - {between: [4, 5], linear: a45}
  - {between: [1, 2], radiative: b12}
  - {between: [1, 3], radiative: b13}
  - {between: [1, 4], radiative: b14}
  - {between: [1, 5], radiative: b15}
  - {between: [1, 6], radiative: b16}
  - {between: [2, 3], radiative: b23}
  - {between: [2, 4], radiative: b24}
  - {between: [2, 5], radiative: b25}
  - {between: [2, 6], radiative: b26}
  - {between: [3, 4], radiative: b34}
  - {between: [3, 5], radiative: b35}
  - {between: [3, 6], radiative: b36}
  - {between: [4, 5], radiative: b45}
  - {between: [4, 6], radiative: b46}
  - {between: [5, 6], radiative: b56}
sensors: [1, 2, 3, 4, 5]
default_cases: [transient]
cases:
  transient:
    description: Table A-3
    duration: 0.3
    step: 0.01
    initial: {1: T1, 2: T2, 3: T3, 4: T4, 5: T5}
    loads: {1: Q1}
    boundaries: {6: -460}
  steady:
    description: Table B-1
    loads: {1: Q1, 2: Q2, 3: Q3, 4: Q4, 5: Q5}
    boundaries: {6: -460}
  long-steps:
    description: Table B-2
    duration: 10
    step: 0.5
    scheme: backward-euler
    initial: {1: T1, 2: T2, 3: T3, 4: T4, 5: T5}
    loads: {1: Q1}
    boundaries: {6: -460}
