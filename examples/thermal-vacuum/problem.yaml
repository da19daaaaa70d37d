format: 1
name: thermal-vacuum
description: An invented electronics unit on a cold plate, with a radiator. The test data are synthetic
source: chamber.csv is written by make_log.py
parameters:                     # the design values, before the test
  guides: {start: 1.0, bounds: [0.1, 5], unit: W/K}
  bolt: {start: 0.4, bounds: [0.02, 2], unit: W/K}
  strap: {start: 0.7, bounds: [0.1, 5], unit: W/K}
  emissivity: {start: 0.85, bounds: [0.5, 0.95]}
  c_board: {start: 300, unit: J/K}
  c_frame: {start: 1200, unit: J/K}
nodes:
  board: {capacity: c_board}
  frame: {capacity: c_frame}
  radiator: {capacity: 320}     # weighed
  blanket: {}
  plate: {boundary: true}
  shroud: {boundary: true}
conductors:
  - {between: [board, frame], linear: guides}
  - {between: [frame, plate], linear: 4 * bolt}
  - {between: [frame, radiator], linear: strap}
  - {between: [radiator, shroud], radiative: 0.06 * emissivity}
  - {between: [frame, blanket], radiative: 0.003}
  - {between: [blanket, shroud], radiative: 0.09}
cases:
  cold-balance:
    log: chamber.csv
    time: Timestamp
    window: [7 h, 7.9 h]
    steady: true
    loads: &heater {board: {column: Heater}}
    boundaries: &chamber {plate: {column: Plate}, shroud: {column: Shroud}}
    measured: &thermocouples
      board: {column: TC1}
      frame: {column: TC2}
      radiator: {column: TC3}
      blanket: {column: TC4}
  hot-balance:
    log: chamber.csv
    time: Timestamp
    window: [15 h, 15.9 h]
    steady: true
    loads: *heater
    boundaries: *chamber
    measured: *thermocouples
  power-steps:
    log: chamber.csv
    time: Timestamp
    window: [16 h, 19 h]
    initial: hot-balance
    loads: *heater
    boundaries: *chamber
    measured: *thermocouples
  cool-down:
    log: chamber.csv
    time: Timestamp
    window: [2025-03-18 03:00, 2025-03-18 08:00]
    initial: measured
    loads: *heater
    boundaries: *chamber
    measured: *thermocouples
validation: [cool-down]         # held out of the fit, to judge it
criteria: {sensor: 2, mean: 1, standard_deviation: 1}
