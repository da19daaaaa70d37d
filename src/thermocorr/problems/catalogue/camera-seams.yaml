format: 1
name: camera-seams
description: As camera-test, but the blanket also leaks by conduction
source: Invented
truth: truth/camera-seams.yaml
parameters:
  G_feet: {start: 0.12, reference: 0.08, unit: W/K}
  G_optics: {start: 0.3, reference: 0.5, unit: W/K}
  G_detector: {start: 0.1, reference: 0.06, unit: W/K}
  G_strap: {start: 0.25, reference: 0.4, unit: W/K}
  G_box: {start: 1.5, reference: 0.9, unit: W/K}
  R_radiator: {start: 0.016, reference: 0.012, unit: m2}
  R_aperture: {start: 0.002, reference: 0.0035, unit: m2}
  R_blanket: {start: 0.003, reference: 0.005, unit: m2}
  C_bench: {start: 1500, reference: 2000, unit: J/K}
  C_optics: {start: 700, reference: 500, unit: J/K}
  C_box: {start: 600, reference: 800, unit: J/K}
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
heaters:
  trim: {node: optics, power: 8, on_below: 14, off_above: 18}
sensors: [bench, optics, box, detector, radiator]
validation: [flight-hot, flight-cold]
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
