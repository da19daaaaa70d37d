format: 1
name: tribolab16-test
description: The invented 16-node stand-in, with 58 parameters and three test days; two flight cases are held out
source: The invented network of tribolab16-standin; the test plan is invented too
sigma: 5.67e-08
parameters:
  GL_10000_85010: {start: 0.087758, reference: 0.12}
  GL_10000_85020: {start: 0.062822, reference: 0.08}
  GL_85010_85020: {start: 1.4699, reference: 1.6}
  GL_85010_85030: {start: 1.9633, reference: 2.4}
  GL_85010_85035: {start: 0.78065, reference: 1.1}
  GL_85010_85040: {start: 0.85265, reference: 0.9}
  GL_85020_85050: {start: 0.79219, reference: 1.3}
  GL_85020_85060: {start: 1.2968, reference: 2.1}
  GL_85020_85070: {start: 0.74311, reference: 0.7}
  GL_85030_85035: {start: 0.81721, reference: 0.6}
  GL_85030_85040: {start: 2.0111, reference: 1.8}
  GL_85035_85045: {start: 1.8476, reference: 1.4}
  GL_85040_85041: {start: 2.8795, reference: 3.219}
  GL_85040_85045: {start: 1.0545, reference: 0.8}
  GL_85040_85070: {start: 0.6953, reference: 0.4883}
  GL_85045_85050: {start: 1.4344, reference: 1}
  GL_85050_85060: {start: 0.65344, reference: 0.5}
  GL_85050_85070: {start: 1.3367, reference: 1.5}
  GL_85060_85071: {start: 0.27982, reference: 0.35}
  GL_85070_85071: {start: 3.7478, reference: 4.431}
  GL_85010_85110: {start: 0.028455, reference: 0.02}
  GL_85020_85120: {start: 0.029066, reference: 0.025}
  GR_85041_99292: {start: 0.028098, reference: 0.0383}
  GR_85071_99292: {start: 0.048626, reference: 0.0612}
  GR_85110_99292: {start: 0.18921, reference: 0.21}
  GR_85120_99292: {start: 0.21537, reference: 0.18}
  GR_85130_99292: {start: 0.16187, reference: 0.12}
  GR_85010_85110: {start: 0.0047524, reference: 0.006}
  GR_85020_85120: {start: 0.0034339, reference: 0.005}
  GR_85060_85130: {start: 0.0029016, reference: 0.004}
  GR_85030_85110: {start: 0.0027769, reference: 0.003}
  GR_85050_85120: {start: 0.0046664, reference: 0.0035}
  GR_85035_85130: {start: 0.0017222, reference: 0.0025}
  GR_85110_10000: {start: 0.031909, reference: 0.05}
  GR_85120_10000: {start: 0.044122, reference: 0.04}
  GR_85010_85030: {start: 0.011396, reference: 0.02}
  GR_85010_85040: {start: 0.020818, reference: 0.015}
  GR_85020_85070: {start: 0.025234, reference: 0.018}
  GR_85020_85050: {start: 0.0068973, reference: 0.012}
  GR_85030_85045: {start: 0.0099374, reference: 0.014}
  GR_85035_85040: {start: 0.013102, reference: 0.011}
  GR_85035_85050: {start: 0.014928, reference: 0.016}
  GR_85040_85041: {start: 0.016978, reference: 0.025}
  GR_85045_85070: {start: 0.016826, reference: 0.013}
  GR_85045_85060: {start: 0.0069877, reference: 0.01}
  GR_85060_85070: {start: 0.017793, reference: 0.017}
  GR_85070_85071: {start: 0.017437, reference: 0.03}
  C_85010: {start: 2086.7, reference: 2600}
  C_85020: {start: 2041.9, reference: 2200}
  C_85030: {start: 2154, reference: 1500}
  C_85035: {start: 597.96, reference: 900}
  C_85040: {start: 1796.7, reference: 2400}
  C_85041: {start: 245.57, reference: 182.3}
  C_85045: {start: 953.45, reference: 700}
  C_85050: {start: 1700.7, reference: 1300}
  C_85060: {start: 898.44, reference: 1100}
  C_85070: {start: 2458, reference: 2100}
  C_85071: {start: 478.85, reference: 365.7}
nodes:
  85010: {capacity: C_85010}
  85020: {capacity: C_85020}
  85030: {capacity: C_85030}
  85035: {capacity: C_85035}
  85040: {capacity: C_85040}
  85041: {capacity: C_85041}
  85045: {capacity: C_85045}
  85050: {capacity: C_85050}
  85060: {capacity: C_85060}
  85070: {capacity: C_85070}
  85071: {capacity: C_85071}
  85110: {}
  85120: {}
  85130: {}
  10000: {boundary: true}
  99292: {boundary: true}
conductors:
  - {between: [10000, 85010], linear: GL_10000_85010}
  - {between: [10000, 85020], linear: GL_10000_85020}
  - {between: [85010, 85020], linear: GL_85010_85020}
  - {between: [85010, 85030], linear: GL_85010_85030}
  - {between: [85010, 85035], linear: GL_85010_85035}
  - {between: [85010, 85040], linear: GL_85010_85040}
  - {between: [85020, 85050], linear: GL_85020_85050}
  - {between: [85020, 85060], linear: GL_85020_85060}
  - {between: [85020, 85070], linear: GL_85020_85070}
  - {between: [85030, 85035], linear: GL_85030_85035}
  - {between: [85030, 85040], linear: GL_85030_85040}
  - {between: [85035, 85045], linear: GL_85035_85045}
  - {between: [85040, 85041], linear: GL_85040_85041}
  - {between: [85040, 85045], linear: GL_85040_85045}
  - {between: [85040, 85070], linear: GL_85040_85070}
  - {between: [85045, 85050], linear: GL_85045_85050}
  - {between: [85050, 85060], linear: GL_85050_85060}
  - {between: [85050, 85070], linear: GL_85050_85070}
  - {between: [85060, 85071], linear: GL_85060_85071}
  - {between: [85070, 85071], linear: GL_85070_85071}
  - {between: [85010, 85110], linear: GL_85010_85110}
  - {between: [85020, 85120], linear: GL_85020_85120}
  - {between: [85041, 99292], radiative: GR_85041_99292}
  - {between: [85071, 99292], radiative: GR_85071_99292}
  - {between: [85110, 99292], radiative: GR_85110_99292}
  - {between: [85120, 99292], radiative: GR_85120_99292}
  - {between: [85130, 99292], radiative: GR_85130_99292}
  - {between: [85010, 85110], radiative: GR_85010_85110}
  - {between: [85020, 85120], radiative: GR_85020_85120}
  - {between: [85060, 85130], radiative: GR_85060_85130}
  - {between: [85030, 85110], radiative: GR_85030_85110}
  - {between: [85050, 85120], radiative: GR_85050_85120}
  - {between: [85035, 85130], radiative: GR_85035_85130}
  - {between: [85110, 10000], radiative: GR_85110_10000}
  - {between: [85120, 10000], radiative: GR_85120_10000}
  - {between: [85010, 85030], radiative: GR_85010_85030}
  - {between: [85010, 85040], radiative: GR_85010_85040}
  - {between: [85020, 85070], radiative: GR_85020_85070}
  - {between: [85020, 85050], radiative: GR_85020_85050}
  - {between: [85030, 85045], radiative: GR_85030_85045}
  - {between: [85035, 85040], radiative: GR_85035_85040}
  - {between: [85035, 85050], radiative: GR_85035_85050}
  - {between: [85040, 85041], radiative: GR_85040_85041}
  - {between: [85045, 85070], radiative: GR_85045_85070}
  - {between: [85045, 85060], radiative: GR_85045_85060}
  - {between: [85060, 85070], radiative: GR_85060_85070}
  - {between: [85070, 85071], radiative: GR_85070_85071}
sensors: [85010, 85020, 85030, 85035, 85040, 85041, 85045, 85050, 85060, 85070, 85071]
validation: [flight-hot, flight-cold]
cases:
  cold:
    duration: 86400
    step: 1200
    scheme: backward-euler
    initial: 20
    loads: {85030: 2, 85040: 5.59, 85041: 1.01, 85070: 11.18, 85071: 1.83, 85110: 3}
    boundaries: {10000: -26.95, 99292: -156.48}
  hot:
    duration: 86400
    step: 1200
    scheme: backward-euler
    initial: 20
    loads: {85035: 6, 85040: 33.39, 85041: 7.61, 85050: 4, 85070: 1.2, 85071: 12.55, 85120: 40, 85130: 25}
    boundaries: {10000: 47.6, 99292: -61.28}
  stay-alive:
    duration: 86400
    step: 1200
    scheme: backward-euler
    initial: 20
    loads: {85040: 20, 85041: 2, 85045: 8, 85060: 5, 85070: 4, 85071: 10, 85130: 8}
    boundaries: {10000: 25, 99292: -100}
  flight-hot:
    duration: 86400
    step: 1200
    scheme: backward-euler
    initial: 20
    loads: {85030: 12, 85040: 25, 85041: 6, 85050: 9, 85070: 8, 85071: 5, 85110: 30}
    boundaries: {10000: 0, 99292: -80}
  flight-cold:
    duration: 86400
    step: 1200
    scheme: backward-euler
    initial: 20
    loads: {85020: 14, 85040: 6, 85045: 4, 85060: 12, 85110: 15, 85130: 20}
    boundaries: {10000: -10, 99292: -110}
