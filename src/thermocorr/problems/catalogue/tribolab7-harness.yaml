format: 1
name: tribolab7-harness
description: As tribolab7-test, but the model lacks the heat path through a harness
source: Network and loads from Garmendia and Anglada 2022, section 5.2; the test plan and the orbit are invented
truth: truth/tribolab7-harness.yaml
sigma: 5.67e-08
parameters:
  GL_10000_85040: {start: 0.0416, reference: 0.0333, unit: W/K}
  GL_85040_85041: {start: 0.8047, reference: 3.219, unit: W/K}
  GL_85040_85070: {start: 0.8008, reference: 0.4883, unit: W/K}
  GL_85070_85071: {start: 7.091, reference: 4.431, unit: W/K}
  GR_85041_99241: {start: 0.023, reference: 0.0383, unit: m2}
  GR_85071_99271: {start: 0.0967, reference: 0.0612, unit: m2}
  C_85040: {start: 5907, reference: 4964, unit: J/K}
  C_85041: {start: 100, reference: 182.3, unit: J/K}
  C_85070: {start: 2569, reference: 4847, unit: J/K}
  C_85071: {start: 125, reference: 365.7, unit: J/K}
nodes:
  85040: {capacity: C_85040}
  85041: {capacity: C_85041}
  85070: {capacity: C_85070}
  85071: {capacity: C_85071}
  10000: {boundary: true}
  99241: {boundary: true}
  99271: {boundary: true}
conductors:
  - {between: [10000, 85040], linear: GL_10000_85040}
  - {between: [85040, 85041], linear: GL_85040_85041}
  - {between: [85040, 85070], linear: GL_85040_85070}
  - {between: [85070, 85071], linear: GL_85070_85071}
  - {between: [85041, 99241], radiative: GR_85041_99241}
  - {between: [85071, 99271], radiative: GR_85071_99271}
sensors: [85040, 85041, 85070, 85071]
validation: [flight-hot, flight-cold]
cases:
  cold:
    duration: 86400
    step: 600
    initial: 20
    loads: {85040: 5.59, 85041: 1.01, 85070: 11.18, 85071: 1.83}
    boundaries: {10000: -26.95, 99241: -129.62, 99271: -156.48}
  hot:
    duration: 86400
    step: 600
    initial: 20
    loads: {85040: 33.39, 85041: 7.61, 85070: 1.2, 85071: 12.55}
    boundaries: {10000: 47.6, 99241: -61.28, 99271: -110.31}
  flight-hot:
    description: Flight
    duration: 43200
    step: 600
    initial: 20
    signals: {sun: {table: [[0, 1], [3300, 0]], period: 5400}}
    loads: {85040: 25, 85070: 8, 85041: 2 + 12 * sun, 85071: 3 + 15 * sun}
    boundaries: {10000: 40, 99241: -90, 99271: -120}
  flight-cold:
    description: Flight
    duration: 43200
    step: 600
    initial: 20
    signals: {sun: {table: [[0, 1], [3300, 0]], period: 5400}}
    loads: {85040: 20, 85070: 4, 85041: 4 * sun, 85071: 6 * sun}
    boundaries: {10000: -30, 99241: -200, 99271: -200}
