format: 1
title: Garmendia and Anglada 2022
citation: >-
  I. Garmendia and E. Anglada, Transient thermal parameters correlation of spacecraft thermal models against
  test results, Acta Astronautica 199, 49-57, 2022
# Errors are in percent of the reference. `final` follows the order of the problem's parameters.
fits:
  - {table: Table 1, problem: transient4, cases: [cold], initial: 56.94, mean: 0.060856, final: [0.0046, 0.0052, 0.0002, 0.4889, 0.0083, 0.0328, 0.0002, 0.0042, 0.0033]}
  - {table: Table 2, problem: transient4, cases: [cold, hot], initial: 56.94, mean: 0.027111, final: [0.0373, 0.0434, 0.0017, 0.0009, 0.038, 0.0409, 0.001, 0.037, 0.0438]}
  - {table: Table 3, problem: transient4, cases: [cold], hidden: [2], initial: 56.94, mean: 33.31, final: [40.67, 54.99, 0.41, 34.85, 15.42, 54.88, 0.06, 43.52, 54.99]}
  - {table: Table 5, problem: transient4, cases: [cold, hot], hidden: [2], initial: 56.94, mean: 3.37, final: [4.34, 5.90, 0.00, 1.46, 2.11, 5.91, 0.02, 4.72, 5.90]}
  - {table: Table 6, problem: transient4, cases: [cold, hot, stay-alive], hidden: [2], initial: 56.94, mean: 4.58, final: [5.87, 7.96, 0.01, 2.23, 2.84, 7.97, 0.02, 6.37, 7.96]}
  - {table: Table 9, problem: tribolab7, cases: [cold, hot], initial: 49.89, mean: 0.0020, final: [0.0134, 0.0004, 0.0001, 0.0001, 0.0002, 0.0002, 0.0007, 0.0021, 0.0001, 0.0023]}
text_fits:  # sections 5.2.1 and 5.2.2, on tribolab7: cases, hidden nodes, mean final error, one unit of its last digit
  - [[cold], [], 0.0065, 0.0001]
  - [[cold], [85040], null, null]
  - [[hot], [85040], 0.02, 0.01]
  - [[cold, hot], [85040], 0.005, 0.001]
table_4:  # node 2 in the cold case, degC, every 600 s
  start: [22.26, 24.38, 25.94, 27.02, 27.75, 28.24, 28.58, 28.81, 28.96, 29.07, 29.15, 29.21]
  reference: [22.09, 23.88, 25.20, 26.13, 26.80, 27.26, 27.59, 27.83, 28.00, 28.11, 28.20, 28.25]
  initial_error: 0.84
  final_error: 0.05
table_10:  # load cases, unknowns, mean start error of the two hidden nodes in K. No fit converged.
  - [1, 298, 9.29]
  - [2, 586, 8.01]
  - [3, 874, 7.58]
  - [4, 1162, 7.62]
