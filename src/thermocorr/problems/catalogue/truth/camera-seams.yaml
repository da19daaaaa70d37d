format: 1
description: The camera, whose blanket also conducts through its seams
source: Invented
parameters:
  G_feet: 0.08
  G_optics: 0.5
  G_detector: 0.06
  G_strap: 0.4
  G_box: 0.9
  R_radiator: 0.012
  R_aperture: 0.0035
  R_blanket: 0.005
  C_bench: 2000
  C_optics: 500
  C_box: 800
nodes:
  bench: {capacity: C_bench}
  optics: {capacity: C_optics}
  box: {capacity: C_box, description: electronics}
  detector: {capacity: 120}
  radiator: {capacity: 250}
  deck: {boundary: true}
  space: {boundary: true}
conductors:
  - {between: [bench, deck], linear: G_feet}
  - {between: [bench, optics], linear: G_optics}
  - {between: [bench, box], linear: G_box}
  - {between: [bench, detector], linear: G_detector}
  - {between: [detector, radiator], linear: G_strap}
  - {between: [radiator, space], radiative: R_radiator}
  - {between: [optics, space], radiative: R_aperture}
  - {between: [bench, space], radiative: R_blanket}
  - {between: [bench, space], linear: 0.004, description: seams}
heaters:
  trim: {node: optics, power: 8, on_below: 14, off_above: 18}
sensors: [bench, optics, box, detector, radiator]
cases:
  hot:
    duration: 43200
    step: 300
    initial: 20
    heaters: []
    loads: {box: {table: [[0, 8], [21600, 3]]}, detector: 0.5}
    boundaries: {deck: 30, space: -100}
  cold:
    description: The heater's power is logged
    duration: 43200
    step: 300
    initial: 20
    heaters: []
    loads: {box: 3, optics: {table: [[0, 0], [14400, 8], [28800, 0]]}}
    boundaries: {deck: -10, space: -170}
  flight-hot:
    description: Flight
    duration: 21600
    step: 300
    initial: 20
    signals: {sun: {table: [[0, 1], [3300, 0]], period: 5400}}
    loads: {box: 6, detector: 0.5, radiator: 1.5 * sun, optics: sun}
    boundaries: {deck: 25, space: -270}
  flight-cold:
    description: "Flight, on the thermostat"
    duration: 21600
    step: 300
    initial: 16
    loads: {box: 3, detector: 0.5}
    boundaries: {deck: -10, space: -270}
