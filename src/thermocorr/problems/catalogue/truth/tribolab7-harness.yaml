format: 1
description: Tribolab with a cable harness to the platform
source: Network and loads from Garmendia and Anglada 2022, section 5.2; the test plan and the orbit are invented
sigma: 5.67e-08
parameters:
  GL_10000_85040: 0.0333
  GL_85040_85041: 3.219
  GL_85040_85070: 0.4883
  GL_85070_85071: 4.431
  GR_85041_99241: 0.0383
  GR_85071_99271: 0.0612
  C_85040: 4964
  C_85041: 182.3
  C_85070: 4847
  C_85071: 365.7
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
  - {between: [10000, 85070], linear: 0.015, description: the harness}
sensors: [85040, 85041, 85070, 85071]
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
