format: 1
description: Four methods on the thermal-vacuum example, whose data are synthetic
problems: [problem.yaml]
algorithms: [auto, secant, broyden, genetic]
budget: {cost: 500}
