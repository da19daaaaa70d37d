format: 1
# The estimates of Ishimoto et al. (1969), chapter 4; ishimoto.yaml has the citation.
# A fit inherits its table's keys. `exact`, `start`, `prior_sd` and `found` follow `free`, as printed: initial
# temperatures are in degR, and a radiative value times `radiative_unit` is in ft2. `values` are fixed parameters,
# and `not_comparable` says why a fit is not tested.
flux:
  - table: Table 4-1
    title: one soft parameter a node
    free: [a12, a34, b56]
    fits:
      - {label: steady 1, data: steady, exact: [0.5, 0.5, 1.2], found: [0.5, 0.5, 1.2]}
      - {label: steady 2, data: steady, exact: [0.75, 0.25, 0.6], found: [0.74999, 0.25, 0.6]}
      - {label: steady 3, data: steady, exact: [1, 1, 2.4], found: [0.999993, 0.999993, 2.4]}
      - {label: transient 1, data: transient, exact: [0.5, 0.5, 1.2], found: [0.4682, 0.4999, 1.1985]}
      - {label: transient 2, data: transient, exact: [0.75, 0.25, 1.8], found: [0.71957, 0.25002, 1.79773]}
      - {label: transient 3, data: transient, exact: [1, 1, 2.4], found: [0.96359, 1.00002, 2.39691]}
  - table: Table 4-2
    title: two soft parameters a node
    free: [a23, a45, b12, b15, b34]
    note: The second set's transient a45 is printed as 1.320; Table 4-8 repeats it as 0.7555, which is used.
    fits:
      - {label: steady 1, data: steady, not_comparable: &loop "these links form a loop, and no steady state shows the heat that goes round it", exact: [0.5, 0.5, 0.2, 0.2, 0.2], found: [1.34, -1.31, -0.81, 1.94, -2.75]}
      - {label: steady 2, data: steady, not_comparable: *loop, exact: [0.25, 0.75, 0.3, 0.3, 0.1], found: [0.0586, 1.320, 0.5742, -0.2500, 0.7031]}
      - {label: steady 3, data: steady, not_comparable: *loop, exact: [1.0, 1.0, 0.4, 0.4, 0.4], found: [1.125, 1.125, 0.125, 0.5, 0]}
      - {label: transient 1, data: transient, exact: [0.5, 0.5, 0.2, 0.2, 0.2], found: [0.4990, 0.500, 0.1600, 0.2011, 0.2009]}
      - {label: transient 2, data: transient, exact: [0.25, 0.75, 0.3, 0.3, 0.1], found: [0.2517, 0.7555, 0.2637, 0.2963, 0.0965]}
      - {label: transient 3, data: transient, exact: [1.0, 1.0, 0.4, 0.4, 0.4], found: [0.9910, 0.9926, 0.3304, 0.4106, 0.4114]}
  - table: Table 4-3
    title: five soft parameters of one node
    free: [a12, a14, a15, b13, b16]
    fits:
      - {label: steady 1, data: steady, exact: [0.5, 0.5, 0.5, 0.2, 1.2], found: [0.50000, 0.500002, 0.500001, 0.200001, 1.200000]}
      - {label: steady 2, data: steady, exact: [0.75, 0.25, 0.75, 0.3, 1.8], found: [0.75000, 0.25000, 0.75000, 0.30000, 1.8000]}
      - {label: steady 3, data: steady, exact: [1, 1, 1, 0.4, 2.4], found: [1.00000, 1.00002, 1.00000, 0.39999, 2.40001]}
      - {label: transient 1, data: transient, exact: [0.5, 0.5, 0.5, 0.2, 1.2], found: [0.465, 0.515, 0.5002, 0.199, 1.1997]}
      - {label: transient 2, data: transient, exact: [0.75, 0.25, 0.75, 0.3, 1.8], found: [0.745, 0.2565, 0.748, 0.298, 1.800]}
      - {label: transient 3, data: transient, exact: [1, 1, 1, 0.4, 2.4], found: [0.9971, 1.006, 0.985, 0.404, 2.400]}
  - table: Table 4-4
    title: heat inputs
    free: [Q1, Q2, Q5]
    note: The third load is printed as Q3, but has the value of node 5's.
    fits:
      - {label: steady 1, data: steady, exact: [100, 150, 300], found: [100, 150, 300]}
      - {label: steady 2, data: steady, exact: [110, 135, 270], found: [110, 135, 270]}
      - {label: steady 3, data: steady, exact: [150, 750, 450], found: [150, 750, 450]}
      - {label: steady 4, data: steady, exact: [200, 300, 600], found: [200, 300, 600]}
  - table: Table 4-5
    title: a hard parameter among the soft ones
    free: [a12, a34, b56]
    fits:
      - {label: three soft, data: steady, exact: [0.5, 0.5, 0.2], found: [0.5, 0.500002, 0.199999]}
      - {label: b46 added, data: steady, free: [a12, a34, b56, b46], exact: [0.5, 0.5, 0.2, 1.2], found: [0.5, 0.500002, 0.199999, 1.2]}
  - table: Table 4-6
    title: twenty linear conductors of the twenty-node cube
    free: [a1_2, a1_4, a1_16, a1_17, a2_3, a4_5, a5_6, a6_7, a7_8, a8_9, a9_10, a10_11, a11_12, a12_13, a13_14, a14_15, a15_16, a17_20, a18_19, a19_20]
    problem: cube20
    note: The transient estimate of a19_20 is missing from our copy, and is left out of both means.
    fits:
      - {label: steady with SOLVIT, data: steady, not_comparable: *loop, found: [0.499999, 0.380354, 1.15576, 0.500003, 0.500000, 0.473159, 0.271532, 0.543303, 0.0472268, 0.525904, 0.652435, 0.614255, 0.374261, 0.421169, 0.627346, 0.297302, 0.383930, 0.500006, 0.499997, 0.499996]}
      - {label: steady with INVRSE, data: steady, not_comparable: *loop, found: [0.499999, 0.505408, 0.904227, 0.500003, 0.500000, 0.446716, 0.471268, 0.386402, 0.633657, 0.490942, 0.219148, 0.600406, 0.525606, 0.626267, 0.579139, 0.510128, 0.481393, 0.500006, 0.499997, 0.499996]}
      - {label: steady with GJR, data: steady, not_comparable: *loop, found: [0.499998, -1.06820, 4.50151, 0.500004, 0.500000, -1.28753, -13.1753, 3.05642, -34.5789, 2.61008, 14.7630, 8.07551, -8.55224, -4.95627, 10.0784, -11.1345, -11.4320, 0.500008, 0.499997, 0.499995]}
      - {label: steady in double precision, data: steady, not_comparable: *loop, found: [0.499998, -6.37732, 38.1957, 0.500003, 0.500000, 1.04286, -12.6327, 2.98912, -25.5261, 1.98901, 9.26232, 7.06766, -6.72789, -4.03149, 7.82042, -11.1520, -6.17218, 0.500007, 0.499997, 0.499996]}
      - {label: transient, data: transient, found: [0.499321, 0.500546, 0.500597, 0.499564, 0.500171, 0.500186, 0.498747, 0.500887, 0.503956, 0.501065, 0.474551, 0.503780, 0.500886, 0.499970, 0.499504, 0.500655, 0.496552, 0.502554, 0.500282, null]}
  - table: Table 4-7
    title: the estimate of dT/dt
    free: [Q1, C2, C3, C5, a25, a35, b14]
    fits:
      - {label: one-sided, data: transient, derivative: one-sided, found: [99.322, 0.20045, 0.19491, 0.19339, 0.54687, 0.63672, 0.12505]}
      - {label: central, data: transient, derivative: central, found: [100.013, 0.200414, 0.19955, 0.19952, 0.50597, 0.51995, 0.20293]}
      - {label: polynomial, data: transient, derivative: polynomial, found: [100.015, 0.19848, 0.205006, 0.19734, 0.48322, 0.291702, 0.20332]}
  - table: Table 4-8
    title: Table 4-2 with scaling and a round-off check
    free: [a23, a45, b12, b15, b34]
    note: Ours always scales, so these are the fits of Table 4-2.
    fits:
      - {label: transient 1, data: transient, exact: [0.5, 0.5, 0.2, 0.2, 0.2], found: [0.386, -0.336, 0.220, 0.191, 0.577]}
      - {label: transient 2, data: transient, exact: [0.25, 0.75, 0.3, 0.3, 0.1], found: [0.127, -0.400, 0.276, 0.211, 0.561]}
      - {label: transient 3, data: transient, exact: [1.0, 1.0, 0.4, 0.4, 0.4], found: [0.762, -0.663, 0.521, 0.337, 0.118]}
  - table: Table 4-9
    title: seven soft parameters
    free: [Q1, C2, C3, C5, a25, a35, b14]
    note: Q1 of the second and third sets is printed as 0.99918 and 0.99994, and read as 99.918 and 99.994.
    fits:
      - {label: transient 1, data: transient, exact: [100, 0.2, 0.2, 0.2, 0.5, 0.5, 0.2], found: [99.9941, 0.19528, 0.20895, 0.19833, 0.44569, 0.13325, 0.203071]}
      - {label: transient 2, data: transient, exact: [100, 0.3, 0.3, 0.3, 0.75, 0.75, 0.3], found: [99.918, 0.29409, 0.30766, 0.30129, 0.69142, 0.56507, 0.30215]}
      - {label: transient 3, data: transient, exact: [100, 0.4, 0.4, 0.4, 1.0, 1.0, 0.4], found: [99.994, 0.39132, 0.40785, 0.40469, 0.92269, 0.88021, 0.40168]}
  - table: Table 4-10
    title: eight soft parameters
    free: [a12, a23, a25, b12, b23, b24, b25, b26]
    note: The first set's b12 is printed as 0.53592; only 0.053592 gives the temperatures of Table 4-12.
    fits:
      - {label: transient 1, data: transient, exact: [0.5, 0.5, 0.5, 0.2, 0.2, 0.2, 0.2, 0.2], found: [0.57698, 0.581717, 0.32981, 0.053592, 0.086176, 0.15796, 0.43611, 0.20133]}
      - {label: transient 2, data: transient, exact: [0.75, 0.25, 0.75, 0.3, 0.3, 0.3, 0.3, 0.3], found: [0.89954, 0.32383, 0.54542, 0.06029, 0.19411, 0.10796, 0.58921, 0.29772]}
      - {label: transient 3, data: transient, exact: [1.0, 1.0, 1.0, 0.4, 0.4, 0.4, 0.4, 0.4], found: [0.83593, 1.2346, 0.73412, 0.62304, 0.56159, 0.39346, 0.79325, 0.39776]}
  - table: Table 4-11
    title: capacities
    free: [C1, C2, C3, C4, C5]
    fits:
      - {label: transient 1, data: transient, exact: [0.2, 0.2, 0.2, 0.2, 0.2], found: [0.19985, 0.20017, 0.19980, 0.19986, 0.20065]}
      - {label: transient 2, data: transient, exact: [0.3, 0.3, 0.3, 0.3, 0.3], found: [0.29985, 0.30010, 0.29986, 0.29996, 0.30080]}
      - {label: transient 3, data: transient, exact: [0.4, 0.4, 0.4, 0.4, 0.4], found: [0.39995, 0.40078, 0.39995, 0.40005, 0.40073]}
kalman:  # each table's last estimate
  - table: Table 4-13
    title: the covariance loses its symmetry
    free: [a23, a45, b12, b15, b34]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.2, 0.8, 9, 1, 7]
    fits:
      - {label: after 4 sets, sets: 4, found: [1.24624, 1.64470, -1131.90, 53.2518, 2.82377e+7]}
  - table: Table 4-14
    title: symmetry forced
    free: [a23, a45, b12, b15, b34]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.2, 0.8, 9, 1, 7]
    fits:
      - {label: after 4 sets, sets: 4, found: [0.500226, 0.500122, 4.00124, 3.99878, 3.99991]}
  - table: Table 4-15
    title: no parallel pair
    free: [a12, a23, a34, a45, b13, b24, b35, b46]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.9, 0.1, 0.7, 0.3, 7, 1, 6, 2]
    fits:
      - {label: after 5 sets, sets: 5, found: [0.499749, 0.500014, 0.500054, 0.500003, 3.99863, 4.00238, 4.00006, 3.99998]}
  - table: Table 4-16
    title: with a capacity
    free: [C1, a23, a34, a45, b12, b24, b35, b46]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.1, 0.1, 0.7, 0.3, 7, 1, 6, 2]
    fits:
      - {label: after 5 sets, sets: 5, found: [0.200000, 0.500000, 0.500002, 0.500000, 3.99998, 3.99997, 3.99994, 3.99999]}
  - table: Table 4-17
    title: one parallel pair
    free: [a12, a23, a34, a45, b12, b24, b35, b46]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.9, 0.1, 0.7, 0.3, 7, 1, 6, 2]
    fits:
      - {label: after 5 sets, sets: 5, found: [0.500026, 0.500000, 0.500002, 0.500002, 3.99956, 3.99987, 3.99995, 3.99998]}
  - table: Table 4-18
    title: four parallel pairs
    free: [a12, a23, a34, a45, b12, b23, b34, b45]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.9, 0.1, 0.7, 0.3, 7, 1, 6, 2]
    fits:
      - {label: after 6 sets, sets: 6, found: [0.500680, 0.788397, 0.501029, 0.499602, 3.98752, -1.66470, 3.97814, 4.00786]}
  - table: Table 4-19
    title: three parallel pairs
    free: [a12, a23, a25, b12, b23, b24, b25, b26]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.9, 0.1, 0.7, 7, 1, 1, 6, 2]
    fits:
      - {label: after 4 sets, sets: 4, found: [-37.3930, -12.6194, 9.44752, 193.759, 72.2106, 4.00008, -42.2503, 4.00007]}
  - table: Table 4-20
    title: three parallel pairs, with artificial noise
    free: [a12, a23, a25, b12, b23, b24, b25, b26]
    sigma: 2.0e-9
    radiative_unit: 0.05
    start: [0.9, 0.1, 0.7, 7, 1, 1, 6, 2]
    fits:
      - {label: after 8 sets, sets: 8, found: [0.499782, 0.500031, 0.499950, 4.00360, 3.99941, 3.99995, 4.00106, 3.99998]}
  - table: Table 4-21
    title: twenty linear conductors
    free: [a1_2, a1_4, a1_16, a1_17, a2_3, a4_5, a5_6, a6_7, a7_8, a8_9, a9_10, a10_11, a11_12, a12_13, a13_14, a14_15, a15_16, a17_20, a18_19, a19_20]
    problem: cube20
    note: The conductors printed as 1-11 and 1-13 do not exist, and are read as those of Table 4-6.
    start: [0.1, 0.2, 0.3, 0.4, 0.9, 0.8, 0.7, 0.6, 0.1, 0.2, 0.3, 0.4, 0.9, 0.8, 0.7, 0.6, 0.1, 0.2, 0.3, 0.4]
    fits:
      - {label: after 5 sets, sets: 5, found: [0.499995, 0.499961, 0.500024, 0.500000, 0.500004, 0.499878, 0.500046, 0.499995, 0.499626, 0.499966, 0.499941, 0.499757, 0.500075, 0.500029, 0.500308, 0.500009, 0.499955, 0.499959, 0.499799, 0.499996]}
  - table: Table 4-22
    title: all 84 conductors and capacities
    free: [a1_2, a1_4, a1_16, a1_17, a2_3, a2_15, a3_4, a3_6, a4_5, a4_20, a5_6, a5_8, a5_20, a6_7, a7_8, a7_10, a8_9, a8_19, a9_10, a9_12, a9_19, a10_11, a11_12, a11_14, a12_13, a12_18, a13_14, a13_16, a13_18, a14_15, a15_16, a16_17, a17_18, a17_20, a18_19, a19_20, b1_21, b2_21, b3_21, b4_21, b9_21, b10_21, b11_21, b12_21, b17_21, b20_21, b7_21, b15_21, b18_21, b19_21, b8_21, b16_21, b7_15, b8_16, b7_16, b8_15, b7_18, b7_19, b8_18, b8_19, b15_18, b15_19, b16_19, b16_18, C1, C2, C3, C4, C5, C6, C7, C8, C9, C10, C11, C12, C13, C14, C15, C16, C17, C18, C19, C20]
    problem: cube20
    radiative_unit: 0.0583431  # 1e-10 / sigma
    exact: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05, 0.05]
    found: [0.500243, 0.497493, 0.497666, 0.498447, 0.500335, 0.500291, 0.497182, 0.500888, 0.502054, 0.489397, 0.500873, 0.501775, 0.500681, 0.500894, 0.4568612, 0.501038, 0.496495, 0.511881, 0.499504, 0.496274, 0.499056, 0.500379, 0.496140, 0.498470, 0.496418, 0.470691, 0.498318, 0.495731, 0.496732, 0.498458, 0.523403, 0.500182, 0.496115, 0.499229, 0.515076, 0.465891, 5.04613, 4.99538, 5.01477, 5.00575, 4.97538, 5.00803, 4.98179, 4.83844, 4.99464, 5.04621, 4.87098, 4.89399, 5.24572, 4.77062, 5.04009, 5.15093, 3.90605, 5.53624, 4.17923, 4.06697, 5.02361, 5.34679, 5.54961, 5.20843, 5.95466, 5.10081, 4.03536, 4.83587, 0.0498935, 0.0499921, 0.0500326, 0.0496892, 0.0501638, 0.0500891, 0.0477995, 0.0507621, 0.0497347, 0.0500998, 0.0498834, 0.0480263, 0.0493641, 0.0498457, 0.0491943, 0.0504122, 0.0499071, 0.0506099, 0.0497443, 0.0493960]
    note: Every sigma b is 5e-10, as in the report. Its start is not given; ours is that of cube20.
    fits:
      - {label: after 9 sets, sets: 9}
mafia:
  - table: Table 4-23
    title: five nodes measured
    free: [a12, a15, a23, a34, a45, b12, b15, b23, b34, b45]
    start: [0.8, 1.0, 0.3, 0.1, 0.4, 0.3, 0.4, 0.1, 0.5, 0.7]
    note: The last parameter is printed as b35.
    fits:
      - {label: with priors, not_comparable: &weight "the report does not give the weight of its readings", prior_sd: [0.25, 0.25, 0.25, 0.25, 0.25, 0.1, 0.1, 0.1, 0.1, 0.1], found: [0.449, 0.549, 0.479, 0.537, 0.388, 0.245, 0.135, 0.229, 0.152, 0.348]}
      - {label: without priors, found: [0.455, 0.541, 0.487, 0.499, 0.508, 0.241, 0.144, 0.218, 0.202, 0.185]}
  - table: Table 4-24
    title: node 4 hidden
    free: [T4, a12, a15, a23, a34, a45, b12, b15, b23, b34, b45]
    hidden: [4]
    exact: [521.8, 0.5, 0.5, 0.5, 0.5, 0.5, 0.2, 0.2, 0.2, 0.2, 0.2]
    start: [571.8, 0.8, 1.0, 0.3, 0.1, 0.4, 0.3, 0.4, 0.1, 0.5, 0.7]
    values: &at-first-sample {T1: 64.5399, T2: 107.332, T3: 36.0388, T5: 88.9352}  # the true T2 and T4 are those of 0.01 h
    fits:
      - {label: with priors, not_comparable: *weight, prior_sd: [50, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5], found: [521.3, 0.467, 0.563, 0.512, 0.394, 0.420, 0.237, 0.123, 0.186, 0.339, 0.286]}
      - {label: without priors, found: [521.3, 0.471, 0.549, 0.514, 0.388, 0.445, 0.235, 0.141, 0.183, 0.348, 0.254]}
  - table: Table 4-25
    title: nodes 2 and 4 hidden
    free: [T2, T4, a12, a15, a23, a34, a45, b12, b15, b23, b34, b45]
    hidden: [2, 4]
    exact: [567.3, 521.8, 0.5, 0.5, 0.5, 0.5, 0.5, 0.2, 0.2, 0.2, 0.2, 0.2]
    start: [567, 522, 0.8, 1.0, 0.3, 0.1, 0.4, 0.3, 0.4, 0.1, 0.5, 0.7]
    values: *at-first-sample
    fits:
      - {label: with priors, not_comparable: *weight, prior_sd: [50, 50, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5], found: [585.4, 503.2, 0.441, 0.578, 0.488, 0.526, 0.390, 0.255, 0.090, 0.220, 0.161, 0.363]}
  - table: Table 4-26
    title: nodes 2 and 4 hidden, without the links 1-4 and 2-5
    free: [T2, T4, a12, a15, a23, a34, a45, b12, b15, b23, b34, b45]
    hidden: [2, 4]
    exact: [567.9, 521.7, 0.5, 0.5, 0.5, 0.5, 0.5, 0.2, 0.2, 0.2, 0.2, 0.2]
    start: [567, 522, 0.8, 1.0, 0.3, 0.1, 0.4, 0.3, 0.4, 0.1, 0.5, 0.7]
    values: {<<: *at-first-sample, a14: 0, b14: 0, a25: 0, b25: 0}
    note: The start is not given; ours is that of Table 4-25.
    fits:
      - {label: without priors, found: [559.6, 521.5, -0.247, 0.678, 0.382, 0.907, 0.715, 1.14, -0.131, 0.403, -0.171, 0.138]}
