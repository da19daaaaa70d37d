format: 1
name: phi-ele4
description: The PHI electronics box with its four walls condensed into one node
source: Torralbo et al. 2018, section 6
sigma: 5.67e-8
parameters:
  x2: {start: 0.1125, reference: 0.225, unit: W/K, description: wall to top}
  x3: {start: 0.5875, reference: 1.175, unit: W/K, description: wall to baseplate}
  x4: {start: 0.525, reference: 1.05, unit: W/K, description: wall to boards}
  x5: {start: 0.71875, reference: 1.4375, unit: W/K, description: baseplate to boards}
  x6: {start: 6.1, reference: 12.2, unit: W/K, description: baseplate to spacecraft}
nodes:
  walls: {description: the four side walls}
  5: {description: top}
  6: {description: baseplate}
  7: {description: boards}
  radiative-interface: {boundary: true}
  conductive-interface: {boundary: true}
conductors:
  - {between: [walls, 5], linear: 4 * x2}
  - {between: [walls, 6], linear: 4 * x3}
  - {between: [walls, 7], linear: 4 * x4}
  - {between: [6, 7], linear: x5}
  - {between: [6, conductive-interface], linear: x6}
  - {between: [walls, radiative-interface], radiative: 4 * 0.03105}
  - {between: [5, radiative-interface], radiative: 0.036}
sensors: [walls, 5, 6, 7]
cases:
  hot:
    loads: {7: 30.9}
    boundaries: {radiative-interface: 50.0, conductive-interface: 48.9}
  cold:
    loads: {7: 14.4}  # as in Table 5; Table 9 adds up to 14.2
    boundaries: {radiative-interface: -20.0, conductive-interface: -21.1}
