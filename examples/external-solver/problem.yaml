format: 1
name: external-box
description: An invented box that another program solves. The test data are synthetic
source: scipy_solver.py at guides = 0.62, bolt = 0.21, emissivity = 0.78 and c_board = 410, to two decimals
parameters:
  guides: {start: 1.0, unit: W/K}
  bolt: {start: 0.4, unit: W/K}
  emissivity: {start: 0.85, bounds: [0.5, 0.95]}
  c_board: {start: 300, unit: J/K}
solver:
  command: [python, scipy_solver.py, box.deck, temperatures.csv]
  files: scipy_solver.py
  template: box.deck
  timeout: 60
# The twin. It is rough: it lacks the board's radiation, and the frame's capacity is a guess.
nodes:
  board: {capacity: c_board}
  frame: {capacity: 1300}
  cover: {capacity: 250}
  plate: {boundary: true}
  shroud: {boundary: true}
conductors:
  - {between: [board, frame], linear: guides}
  - {between: [frame, plate], linear: 4 * bolt}
  - {between: [frame, cover], linear: 0.9}
  - {between: [cover, shroud], radiative: 0.05 * emissivity}
cases:
  cold:
    loads: {board: 4}
    boundaries: {plate: -20, shroud: -150}
    measured: {board: -17.96, frame: -23.68, cover: -31.05}
  warm-up:
    duration: 3600
    step: 900
    initial: 20
    loads: {board: 14}
    boundaries: {plate: 40, shroud: -40}
    measured:
      board: [38.78, 47.06, 51.93, 55.05]
      frame: [26.74, 31.73, 35.21, 37.53]
      cover: [16.69, 21.22, 24.47, 26.63]
