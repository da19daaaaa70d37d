format: 1
description: auto against SciPy's trf on noise-free problems with hidden nodes, where the papers' methods stall
problems:
  - {name: transient4, label: transient4-hidden1-cases1, hidden: [2], cases: [cold]}
  - {name: transient4, label: transient4-hidden1-cases2, hidden: [2], cases: [cold, hot]}
  - {name: transient4, label: transient4-hidden1-cases3, hidden: [2], cases: [cold, hot, stay-alive]}
  - {name: tribolab7, label: tribolab7-hidden1-cases1, hidden: [85040], cases: [cold]}
  - {name: tribolab7, label: tribolab7-hidden2-cases1, hidden: [85040, 85070], cases: [cold]}
  - {name: tribolab7, label: tribolab7-hidden2-cases2, hidden: [85040, 85070], cases: [cold, hot]}
  - {name: tribolab7, label: tribolab7-hidden2-cases3, hidden: [85040, 85070], cases: [cold, hot, stay-alive]}
  - {name: tribolab7, label: tribolab7-hidden2-cases4, hidden: [85040, 85070], cases: [cold, hot, stay-alive, tem]}
  # The design of Garmendia's Tables 11 and 12, on the stand-in.
  - {name: tribolab16-standin, label: tribolab16-standin-hidden0-cases1, cases: [cold]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden0-cases2, cases: [cold, hot]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden0-cases3, cases: [cold, hot, stay-alive]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden0-cases4, cases: [cold, hot, stay-alive, tem]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden1-cases1, hidden: [85040], cases: [cold]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden1-cases2, hidden: [85040], cases: [cold, hot]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden1-cases3, hidden: [85040], cases: [cold, hot, stay-alive]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden2-cases1, hidden: [85040, 85070], cases: [cold]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden2-cases2, hidden: [85040, 85070], cases: [cold, hot]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden2-cases3, hidden: [85040, 85070], cases: [cold, hot, stay-alive]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden2-cases4, hidden: [85040, 85070], cases: [cold, hot, stay-alive, tem]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden3-cases2, hidden: [85040, 85070, 85030], cases: [cold, hot]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden3-cases3, hidden: [85040, 85070, 85030], cases: [cold, hot, stay-alive]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden3-cases4, hidden: [85040, 85070, 85030], cases: [cold, hot, stay-alive, tem]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden4-cases3, hidden: [85040, 85070, 85030, 85050], cases: [cold, hot, stay-alive]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden4-cases4, hidden: [85040, 85070, 85030, 85050], cases: [cold, hot, stay-alive, tem]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden4-cases5, hidden: [85040, 85070, 85030, 85050], cases: [cold, hot, stay-alive, tem, fifth]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden5-cases3, hidden: [85040, 85070, 85030, 85050, 85035], cases: [cold, hot, stay-alive]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden5-cases4, hidden: [85040, 85070, 85030, 85050, 85035], cases: [cold, hot, stay-alive, tem]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden5-cases5, hidden: [85040, 85070, 85030, 85050, 85035], cases: [cold, hot, stay-alive, tem, fifth]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden5-cases6, hidden: [85040, 85070, 85030, 85050, 85035], cases: [cold, hot, stay-alive, tem, fifth, sixth]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden6-cases3, hidden: [85040, 85070, 85030, 85050, 85035, 85045], cases: [cold, hot, stay-alive]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden6-cases4, hidden: [85040, 85070, 85030, 85050, 85035, 85045], cases: [cold, hot, stay-alive, tem]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden6-cases5, hidden: [85040, 85070, 85030, 85050, 85035, 85045], cases: [cold, hot, stay-alive, tem, fifth]}
  - {name: tribolab16-standin, label: tribolab16-standin-hidden6-cases6, hidden: [85040, 85070, 85030, 85050, 85035, 85045], cases: [cold, hot, stay-alive, tem, fifth, sixth]}
  - {name: cube5, label: cube5-hidden1, hidden: [4], free: [a12, a15, a23, a34, a45, b12, b15, b23, b34, b45, T4]}
  - cube20
algorithms: [auto, trf]
budget: {cost_per_parameter: 2000}
