  # The guide appends these lines to the problem file that `import` makes of unit.d. They go on below its last case.
  cold-balance:
    log: chamber.csv
    window: [7 h, 7.9 h]
    steady: true
    signals: &supply
      V: {column: Voltage, log: supply.csv, shift: -42}
      I: {column: Current, log: supply.csv, shift: -42}
    loads: {10: V * I}
    boundaries: &chamber {90: {column: Plate}, 99: {column: Shroud}}
    measured: &thermocouples
      10: {column: TC1}
      20: {column: TC2}
      30: {column: TC3}
      40: {column: TC4}
  hot-balance:
    log: chamber.csv
    window: [15 h, 15.9 h]
    steady: true
    signals: *supply
    loads: {10: V * I}
    boundaries: *chamber
    measured: *thermocouples
  power-steps:
    log: chamber.csv
    window: [16 h, 19 h]
    initial: hot-balance
    signals: *supply
    loads: {10: V * I}
    boundaries: *chamber
    measured: *thermocouples
  cool-down:
    log: chamber.csv
    window: [19 h, 24 h]
    initial: measured
    signals: *supply
    loads: {10: V * I}
    boundaries: *chamber
    measured: *thermocouples
heaters:
  survival: {node: 30, power: 12, on_below: -42, off_above: -38}
default_cases: [cold-balance, hot-balance, power-steps]
validation: [cool-down]
criteria: {sensor: 2, mean: 1, standard_deviation: 1}
