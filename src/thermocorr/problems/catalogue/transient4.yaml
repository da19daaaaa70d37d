format: 1
name: transient4
description: Three solved nodes warming up from 20 degC, three load cases; conductors and capacities free
source: Garmendia and Anglada 2022, section 5.1
sigma: 5.67e-8
parameters:
  GL12: {start: 2, reference: 8, unit: W/K}
  GL13: {start: 1, reference: 6, unit: W/K}
  GL14: {start: 4, reference: 5, unit: W/K}
  GR23: {start: 0.03, reference: 0.04, unit: m2}
  GR24: {start: 0.05, reference: 0.08, unit: m2}
  GR34: {start: 0.08, reference: 0.03, unit: m2}
  C1: {start: 3570, reference: 3000, unit: J/K}
  C2: {start: 850, reference: 2500, unit: J/K}
  C3: {start: 1600, reference: 2000, unit: J/K}
nodes:
  1: {capacity: C1}
  2: {capacity: C2}
  3: {capacity: C3}
  4: {boundary: true}
conductors:
  - {between: [1, 2], linear: GL12}
  - {between: [1, 3], linear: GL13}
  - {between: [1, 4], linear: GL14}
  - {between: [2, 3], radiative: GR23}
  - {between: [2, 4], radiative: GR24}
  - {between: [3, 4], radiative: GR34}
sensors: [1, 2, 3]
cases:
  cold:
    duration: 7200
    step: 600
    scheme: backward-euler
    initial: 20
    loads: {1: 50}
    boundaries: {4: 20}
  hot:
    duration: 7200
    step: 600
    scheme: backward-euler
    initial: 20
    loads: {1: 120}
    boundaries: {4: 20}
  stay-alive:
    duration: 7200
    step: 600
    scheme: backward-euler
    initial: 20
    loads: {1: 80}
    boundaries: {4: 20}
