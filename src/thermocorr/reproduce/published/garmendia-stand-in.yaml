format: 1
title: Stand-in for Garmendia and Anglada 2022
citation: >-
  I. Garmendia and E. Anglada, Transient thermal parameters correlation of spacecraft thermal models against
  test results, Acta Astronautica 199, 49-57, 2022
hidden: [85040, 85070, 85030, 85050, 85035, 85045]
# Hidden nodes, load cases, and the mean final error in percent (null: no convergence).
tables:
  Table 11:
    - [0, 1, 14.56]
    - [0, 2, 3.29]
    - [0, 3, 2.35]
    - [0, 4, 2.06]
  Table 12:
    - [1, 1, 158.8]
    - [1, 2, 2.73]
    - [1, 3, 2.49]
    - [2, 1, 269.17]
    - [2, 2, 5.89]
    - [2, 3, 3.88]
    - [2, 4, 8.70]
    - [3, 2, null]
    - [3, 3, 4.55]
    - [3, 4, 13.84]
    - [4, 3, 5.59]
    - [4, 4, 12.18]
    - [4, 5, 25.91]
    - [5, 3, null]
    - [5, 4, 4.05]
    - [5, 5, 7.46]
    - [5, 6, 7.05]
    - [6, 3, null]
    - [6, 4, 7.15]
    - [6, 5, null]
    - [6, 6, null]
