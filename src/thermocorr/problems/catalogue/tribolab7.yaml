format: 1
name: tribolab7
description: The Tribolab tribometer in seven nodes, four transient cases of a day; ten free parameters
source: Garmendia and Anglada 2022, section 5.2, Tables 7 to 9
sigma: 5.67e-8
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
cases:
  cold:
    duration: 86400
    step: 600
    scheme: backward-euler
    initial: 20
    loads: {85040: 5.59, 85041: 1.01, 85070: 11.18, 85071: 1.83}
    boundaries: {10000: -26.95, 99241: -129.62, 99271: -156.48}
  hot:
    duration: 86400
    step: 600
    scheme: backward-euler
    initial: 20
    loads: {85040: 33.39, 85041: 7.61, 85070: 1.2, 85071: 12.55}
    boundaries: {10000: 47.6, 99241: -61.28, 99271: -110.31}
  stay-alive:
    duration: 86400
    step: 600
    scheme: backward-euler
    initial: 20
    loads: {85040: 20, 85041: 2, 85070: 4, 85071: 10}
    boundaries: {10000: 25, 99241: -100, 99271: -120}
  tem:
    duration: 86400
    step: 600
    scheme: backward-euler
    initial: 20
    loads: {85040: 25, 85041: 6, 85070: 8, 85071: 5}
    boundaries: {10000: 0, 99241: -80, 99271: -110}
