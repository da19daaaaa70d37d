format: 1
title: Soderstrom and Halvarsson 1999
citation: >-
  T. Söderström and S. Halvarsson, Parameter Estimation for Diffusion Models, Department of Systems and Control,
  Uppsala University, 25 May 1999
realisations: 10
noise_db: -15
# By order: the mean [R, C] of each method. `rejected` counts each method's rejections over all orders.
tables:
  Table 4:
    methods: [direct-time, direct-frequency]
    noisy: false
    prefilter: 0
    rejected: [0, 0]
    orders:
      10: [[7.80, 17.81], [9.72, 23.70]]
      15: [[8.62, 17.01], [10.10, 20.68]]
      20: [[9.04, 16.57], [10.07, 18.85]]
      30: [[9.44, 16.08], [10.00, 17.21]]
      40: [[9.62, 15.80], [9.95, 16.48]]
      50: [[9.71, 15.62], [10.00, 17.21]]
      infinite: [[10.00, 15.00], [10.00, 15.00]]
  Table 5:
    methods: [arx-frequency, arx-poles, arx-indirect]
    noisy: false
    prefilter: 0
    rejected: [0, 0, 0]
    repeated: {11: [arx-poles, arx-indirect]}  # all four figures are those of order 10
    orders:
      4: [[10.39, 10.47], [10.38, 5.08], [10.36, 14.39]]
      6: [[15.86, 23.33], [15.86, 18.47], [15.84, 29.56]]
      8: [[9.59, 10.36], [9.57, 1.99], [9.59, 12.29]]
      10: [[10.30, 15.13], [10.30, 14.84], [10.30, 17.56]]
      11: [[10.16, 14.88], [10.30, 14.84], [10.30, 17.56]]
      12: [[10.01, 14.71], [10.01, 14.86], [10.02, 16.67]]
  Table 6:
    methods: [direct-time, direct-frequency]
    noisy: false
    prefilter: 12
    rejected: [0, 3]
    orders:
      10: [[8.64, 18.05], [9.42, 18.93]]
      15: [[9.18, 17.10], [9.70, 17.63]]
      20: [[9.42, 16.59], [9.72, 16.81]]
      30: [[9.65, 16.06], [9.83, 16.16]]
      40: [[9.75, 15.78], [9.83, 15.75]]
      50: [[9.80, 15.61], [9.83, 16.16]]
      infinite: [[10.00, 15.00], [10.00, 15.00]]
  Table 7:
    methods: [arx-frequency, arx-poles, arx-indirect]
    noisy: false
    prefilter: 12
    rejected: [4, 10, 4]
    orders:
      4: [[11.00, 17.61], [11.02, 28.38], [10.98, 24.95]]
      6: [[10.00, 14.18], [10.00, 12.37], [10.00, 17.95]]
      8: [[10.34, 15.09], [10.34, 14.79], [10.34, 18.13]]
      10: [[10.13, 14.81], [10.10, 15.61], [10.14, 17.18]]
      11: [[10.44, 15.40], [10.11, 15.67], [10.15, 17.17]]
      12: [[10.10, 14.82], [10.09, 13.87], [10.11, 16.78]]
  Table 9:
    methods: [direct-time, direct-frequency]
    noisy: true
    prefilter: 0
    rejected: [0, 0]
    orders:
      10: [[7.80, 17.82], [9.45, 22.47]]
      15: [[8.62, 17.08], [9.89, 19.99]]
      20: [[9.05, 16.59], [9.84, 18.47]]
      30: [[9.45, 16.09], [9.94, 17.04]]
      40: [[9.63, 15.81], [9.91, 16.35]]
      50: [[9.73, 15.63], [9.93, 17.02]]
      infinite: [[10.01, 15.04], [9.90, 14.88]]
  Table 10:
    methods: [arx-frequency, arx-poles, arx-indirect]
    noisy: true
    prefilter: 0
    rejected: [0, 0, 0]
    orders:
      4: [[4.66, 6.27], [4.66, 3.78], [4.66, 8.58]]
      6: [[6.48, 7.69], [6.48, 4.64], [6.49, 9.62]]
      8: [[7.74, 8.86], [7.74, 5.22], [7.74, 10.54]]
      10: [[8.48, 9.92], [8.47, 6.09], [8.48, 11.43]]
      11: [[8.81, 10.55], [8.60, 7.03], [8.61, 12.01]]
      12: [[8.99, 10.97], [8.98, 7.22], [8.99, 12.37]]
  Table 11:
    methods: [direct-time, direct-frequency]
    noisy: true
    prefilter: 12
    rejected: [0, 0]
    orders:
      10: [[8.63, 17.95], [9.71, 19.31]]
      15: [[9.16, 17.03], [9.90, 17.85]]
      20: [[9.41, 16.55], [9.93, 17.03]]
      30: [[9.63, 16.03], [9.93, 16.22]]
      40: [[9.73, 15.76], [9.92, 15.82]]
      50: [[9.78, 15.60], [9.93, 16.22]]
      infinite: [[10.03, 15.03], [9.91, 14.82]]
  Table 12:
    methods: [arx-frequency, arx-poles, arx-indirect]
    noisy: true
    prefilter: 12
    rejected: [0, 0, 0]
    orders:
      4: [[10.44, 14.69], [10.44, 13.07], [10.42, 20.49]]
      6: [[10.39, 14.26], [10.39, 12.60], [10.39, 18.06]]
      8: [[10.38, 14.29], [10.37, 12.59], [10.38, 17.14]]
      10: [[10.35, 14.34], [10.35, 12.71], [10.36, 16.62]]
      11: [[10.11, 13.36], [10.20, 12.01], [10.20, 16.10]]
      12: [[10.36, 14.47], [10.36, 13.01], [10.36, 16.39]]
table_8:  # order; second derivatives of the loss by R R, C C and R C; condition number
  direct-time: [50, 0.201, 0.080, -0.051, 3.58]
  direct-frequency: [50, 275, 104, -154, 26.5]
  arx-frequency: [12, 1.30, 0.013, -0.028, 109]
  arx-poles: [12, 2.00, 3.99e-5, 6.06e-5, 5.01e+4]
  arx-indirect: [12, 65.9, 0.681, -1.52, 102]
aic_orders: {direct-time: 54, arx-frequency: 12}  # Figures 18 and 17
richardson: {order: 17, percent: 1}  # Figure 16
