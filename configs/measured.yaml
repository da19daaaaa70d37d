format: 1
description: Strategies on other people's measurements, ranked by the error in a held-out run; needs THERMOCORR_OUTSIDE_DATA
problems: [tclab-dowling, tclab-apmonitor, a123]
algorithms: [auto]
strategies: [plain, weighted, robust, prior, select]
budget: {cost_per_parameter: 300, seconds: 120}
