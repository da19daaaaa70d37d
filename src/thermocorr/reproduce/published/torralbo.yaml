format: 1
title: Torralbo et al. 2018
citation: >-
  I. Torralbo et al., Correlation of spacecraft thermal mathematical models to reference data,
  Acta Astronautica 144, 305-319, 2018
step: 0.1  # of the forward differences; not printed, but it gives the printed Jacobians
table_2:  # a Jacobian is listed column by column
  Klement's start:
    start: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5]
    jacobian: [[0.97, -2.23, -0.43, -0.43], [0.97, -0.43, -2.23, -0.43], [0.97, -0.43, -0.43, -2.23], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]]
  modified start:
    start: [0.4, 0.6, 0.4, 0.6, 0.4, 0.6]
    jacobian: [[1.12, -2.58, -0.51, -0.47], [0.98, -0.55, -2.01, -0.55], [1.12, -0.47, -0.51, -2.58], [0, -0.13, 0.11, 0], [0, 0, 0, 0], [0, 0, 0.11, -0.13]]
table_4:
  reference_temperatures: [9.2660, 19.2073, 19.1081, 19.0163]
  steps:
    - rss_before: [5.05, 0.01]  # with one unit of its last digit
      jacobian: [[7.89, -25.00, 0, 0], [7.89, 0, -25.00, 0], [7.89, 0, 0, -25.00]]
      found: [0.098, 0.102, 0.106]
      parameter_error: 0.031
      rss_after: 8.70e-15
    - rss_before: [0.5195, 0.0001]
      jacobian: [[4.11, -14.55, 0.74, 0.76], [4.06, 0.71, -14.35, 0.76], [4.01, 0.70, 0.73, -14.16]]
      found: [0.116, 0.122, 0.128]
      parameter_error: 0.007
      rss_after: 1.77e-15
phi_ele:  # the reduced model's nodes 1 to 7 in degC, and its heat flows to the spacecraft in W
  Table 8:
    case: hot
    temperatures: [54.1, 54.1, 54.1, 54.1, 53.1, 51.0, 58.8]
    conducted: 26.0
    radiated: 4.9
    flow_digit: 0.1
    errors: [0.3, 0.3, 0.9, 0.5, -1.7, 1.3, 1.7]
  Table 9:
    case: cold
    temperatures: [-18.3, -18.3, -18.3, -18.3, -18.6, -20.0, -16.3]
    conducted: 13.24
    radiated: 0.96  # the two add up to 14.2 W, where Table 5 has 14.4 W
    flow_digit: 0.01
    errors: [-0.7, -0.6, -0.7, -0.4, -2.0, 0.4, -0.5]
# The points of the curves that the text quotes: quantity, start factor, value, and one unit of its last digit.
figure_6:
  - [parameter error, 0, 0.03, 0.01]
  - [parameter error, 2.5, 0.20, 0.01]
figure_10:
  - [start RSS hot, 0.5, 9, 1]
  - [start RSS cold, 0.5, 5, 1]
  - [linearised RSS hot, 0.5, 0.05, 0.01]
  - [linearised RSS cold, 0.5, 0.1, 0.1]
  - [next start factor, 0.5, 0.8, 0.1]
  - [next start factor, 0.8, 0.95, 0.01]
  - [next start factor, 1.5, 0.75, 0.01]
first_negative_factor: 1.53
rss_exponents: {Figure 10: 2, Figure 11: 1}  # "parabolic" and "linear" near a start factor of 1
next_factor_slope: 1  # Figure 11: close to the diagonal
