format: 1
name: cube20
description: The hollow cube in twenty nodes, cooling down; all 84 conductors and capacities free
source: Ishimoto 1969, Tables A-4, A-5 and B-1; the steps and the start are ours
# Table A-5 is mended: its a16 and a17 join 1-16 and 1-17, and b15_18, b15_19 and b16_19 are 0.02, as in Table A-4.
# Units: Btu, hour, foot and degF, as in the report.
temperature_unit: degF
absolute_zero: -460
sigma: 0.1714e-8
parameters:
  a1_2: {start: 0.1, reference: 0.5}
  a1_4: {start: 0.2, reference: 0.5}
  a1_16: {start: 0.3, reference: 0.5}
  a1_17: {start: 0.4, reference: 0.5}
  a2_3: {start: 0.9, reference: 0.5}
  a2_15: {start: 0.8, reference: 0.5}
  a3_4: {start: 0.7, reference: 0.5}
  a3_6: {start: 0.6, reference: 0.5}
  a4_5: {start: 0.1, reference: 0.5}
  a4_20: {start: 0.2, reference: 0.5}
  a5_6: {start: 0.3, reference: 0.5}
  a5_8: {start: 0.4, reference: 0.5}
  a5_20: {start: 0.9, reference: 0.5}
  a6_7: {start: 0.8, reference: 0.5}
  a7_8: {start: 0.7, reference: 0.5}
  a7_10: {start: 0.6, reference: 0.5}
  a8_9: {start: 0.1, reference: 0.5}
  a8_19: {start: 0.2, reference: 0.5}
  a9_10: {start: 0.3, reference: 0.5}
  a9_12: {start: 0.4, reference: 0.5}
  a9_19: {start: 0.9, reference: 0.5}
  a10_11: {start: 0.8, reference: 0.5}
  a11_12: {start: 0.7, reference: 0.5}
  a11_14: {start: 0.6, reference: 0.5}
  a12_13: {start: 0.1, reference: 0.5}
  a12_18: {start: 0.2, reference: 0.5}
  a13_14: {start: 0.3, reference: 0.5}
  a13_16: {start: 0.4, reference: 0.5}
  a13_18: {start: 0.9, reference: 0.5}
  a14_15: {start: 0.8, reference: 0.5}
  a15_16: {start: 0.7, reference: 0.5}
  a16_17: {start: 0.6, reference: 0.5}
  a17_18: {start: 0.1, reference: 0.5}
  a17_20: {start: 0.2, reference: 0.5}
  a18_19: {start: 0.3, reference: 0.5}
  a19_20: {start: 0.4, reference: 0.5}
  b1_21: {start: 1.8, reference: 1}
  b2_21: {start: 1.6, reference: 1}
  b3_21: {start: 1.4, reference: 1}
  b4_21: {start: 1.2, reference: 1}
  b9_21: {start: 0.2, reference: 1}
  b10_21: {start: 0.4, reference: 1}
  b11_21: {start: 0.6, reference: 1}
  b12_21: {start: 0.8, reference: 1}
  b17_21: {start: 1.8, reference: 1}
  b20_21: {start: 1.6, reference: 1}
  b7_21: {start: 0.413, reference: 0.295}
  b15_21: {start: 0.354, reference: 0.295}
  b18_21: {start: 0.24, reference: 1.2}
  b19_21: {start: 0.48, reference: 1.2}
  b8_21: {start: 0.063, reference: 0.105}
  b16_21: {start: 0.084, reference: 0.105}
  b7_15: {start: 0.0864, reference: 0.048}
  b8_16: {start: 0.0768, reference: 0.048}
  b7_16: {start: 0.0504, reference: 0.036}
  b8_15: {start: 0.0432, reference: 0.036}
  b7_18: {start: 0.006, reference: 0.03}
  b7_19: {start: 0.014, reference: 0.035}
  b8_18: {start: 0.021, reference: 0.035}
  b8_19: {start: 0.16, reference: 0.2}
  b15_18: {start: 0.036, reference: 0.02}
  b15_19: {start: 0.032, reference: 0.02}
  b16_19: {start: 0.028, reference: 0.02}
  b16_18: {start: 0.048, reference: 0.04}
  C1: {start: 0.01, reference: 0.05}
  C2: {start: 0.02, reference: 0.05}
  C3: {start: 0.03, reference: 0.05}
  C4: {start: 0.04, reference: 0.05}
  C5: {start: 0.09, reference: 0.05}
  C6: {start: 0.08, reference: 0.05}
  C7: {start: 0.07, reference: 0.05}
  C8: {start: 0.06, reference: 0.05}
  C9: {start: 0.01, reference: 0.05}
  C10: {start: 0.02, reference: 0.05}
  C11: {start: 0.03, reference: 0.05}
  C12: {start: 0.04, reference: 0.05}
  C13: {start: 0.09, reference: 0.05}
  C14: {start: 0.08, reference: 0.05}
  C15: {start: 0.07, reference: 0.05}
  C16: {start: 0.06, reference: 0.05}
  C17: {start: 0.01, reference: 0.05}
  C18: {start: 0.02, reference: 0.05}
  C19: {start: 0.03, reference: 0.05}
  C20: {start: 0.04, reference: 0.05}
nodes:
  1: {capacity: C1}
  2: {capacity: C2}
  3: {capacity: C3}
  4: {capacity: C4}
  5: {capacity: C5}
  6: {capacity: C6}
  7: {capacity: C7}
  8: {capacity: C8}
  9: {capacity: C9}
  10: {capacity: C10}
  11: {capacity: C11}
  12: {capacity: C12}
  13: {capacity: C13}
  14: {capacity: C14}
  15: {capacity: C15}
  16: {capacity: C16}
  17: {capacity: C17}
  18: {capacity: C18}
  19: {capacity: C19}
  20: {capacity: C20}
  21: {boundary: true, description: space}
conductors:
  - {between: [1, 2], linear: a1_2}
  - {between: [1, 4], linear: a1_4}
  - {between: [1, 16], linear: a1_16}
  - {between: [1, 17], linear: a1_17}
  - {between: [2, 3], linear: a2_3}
  - {between: [2, 15], linear: a2_15}
  - {between: [3, 4], linear: a3_4}
  - {between: [3, 6], linear: a3_6}
  - {between: [4, 5], linear: a4_5}
  - {between: [4, 20], linear: a4_20}
  - {between: [5, 6], linear: a5_6}
  - {between: [5, 8], linear: a5_8}
  - {between: [5, 20], linear: a5_20}
  - {between: [6, 7], linear: a6_7}
  - {between: [7, 8], linear: a7_8}
  - {between: [7, 10], linear: a7_10}
  - {between: [8, 9], linear: a8_9}
  - {between: [8, 19], linear: a8_19}
  - {between: [9, 10], linear: a9_10}
  - {between: [9, 12], linear: a9_12}
  - {between: [9, 19], linear: a9_19}
  - {between: [10, 11], linear: a10_11}
  - {between: [11, 12], linear: a11_12}
  - {between: [11, 14], linear: a11_14}
  - {between: [12, 13], linear: a12_13}
  - {between: [12, 18], linear: a12_18}
  - {between: [13, 14], linear: a13_14}
  - {between: [13, 16], linear: a13_16}
  - {between: [13, 18], linear: a13_18}
  - {between: [14, 15], linear: a14_15}
  - {between: [15, 16], linear: a15_16}
  - {between: [16, 17], linear: a16_17}
  - {between: [17, 18], linear: a17_18}
  - {between: [17, 20], linear: a17_20}
  - {between: [18, 19], linear: a18_19}
  - {between: [19, 20], linear: a19_20}
  - {between: [1, 21], radiative: b1_21}
  - {between: [2, 21], radiative: b2_21}
  - {between: [3, 21], radiative: b3_21}
  - {between: [4, 21], radiative: b4_21}
  - {between: [9, 21], radiative: b9_21}
  - {between: [10, 21], radiative: b10_21}
  - {between: [11, 21], radiative: b11_21}
  - {between: [12, 21], radiative: b12_21}
  - {between: [17, 21], radiative: b17_21}
  - {between: [20, 21], radiative: b20_21}
  - {between: [7, 21], radiative: b7_21}
  - {between: [15, 21], radiative: b15_21}
  - {between: [18, 21], radiative: b18_21}
  - {between: [19, 21], radiative: b19_21}
  - {between: [8, 21], radiative: b8_21}
  - {between: [16, 21], radiative: b16_21}
  - {between: [7, 15], radiative: b7_15}
  - {between: [8, 16], radiative: b8_16}
  - {between: [7, 16], radiative: b7_16}
  - {between: [8, 15], radiative: b8_15}
  - {between: [7, 18], radiative: b7_18}
  - {between: [7, 19], radiative: b7_19}
  - {between: [8, 18], radiative: b8_18}
  - {between: [8, 19], radiative: b8_19}
  - {between: [15, 18], radiative: b15_18}
  - {between: [15, 19], radiative: b15_19}
  - {between: [16, 19], radiative: b16_19}
  - {between: [16, 18], radiative: b16_18}
sensors: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
default_cases: [transient]
cases:
  transient:
    duration: 0.3
    step: 0.002
    scheme: backward-euler
    initial:  # the steady state of Table B-1, known to the fit as it would be from a test
      1: 80.1169
      2: 61.0494
      3: 105.356
      4: 115.21
      5: 271.64
      6: 290.017
      7: 193.056
      8: 202.329
      9: 40.2437
      10: 12.6999
      11: -24.048
      12: 9.34319
      13: 62.6033
      14: 29.6342
      15: 50.3472
      16: 86.5194
      17: 149.426
      18: 124.916
      19: 151.27
      20: 179.001
    loads: {1: 100, 2: 100, 3: 100, 4: 100}
    boundaries: {21: -460}
  steady:
    loads: {1: 100, 2: 100, 3: 100, 4: 100, 5: 150, 6: 150, 7: 150, 8: 150, 17: 300, 18: 300, 19: 300, 20: 300}
    boundaries: {21: -460}
