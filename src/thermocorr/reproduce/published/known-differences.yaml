format: 1
# Rows that miss their test, by paper and table. `differences` are ours minus the published figure, to two digits.
# They only recognise a difference that has been looked into, and take no part in a verdict.
klement:
  Figures 2 to 4:
    cause: >-
      The least RSS depends on how the links are numbered, and our copy of the paper lacks its drawing. We number them
      as Torralbo does. No numbering gives the published value within our bounds.
    differences:
      "klement4-overdetermined: least RSS, K": 0.0068
torralbo:
  Table 4:
    cause: >-
      The second step is just outside the printed digits. We have not found why.
    differences:
      "S2: RSS before, K": -0.00017
      "S2: Jacobian": -0.011
  Figure 10:
    cause: >-
      Probably the text reads these values off its graph. We have not confirmed it.
    differences:
      "next start factor at c0 = 0.8": 0.018
      "next start factor at c0 = 1.5": 0.043
      "c0 from which a parameter turns negative": 0.012
garmendia:
  Table 10:
    cause: >-
      The paper prints its parameters rounded, which moves these errors by about 0.02 K. Its 7.58 is probably a
      misprint, since the mean of four cases, which holds the same three, is only 0.03 K off.
    differences:
      "1 of 4 cases: hidden nodes' start error, K": 0.022
      "2 of 4 cases: hidden nodes' start error, K": 0.023
      "3 of 4 cases: hidden nodes' start error, K": 0.13
      "4 of 4 cases: hidden nodes' start error, K": 0.028
ishimoto:
  Table 4-12:
    cause: >-
      Up to 0.016 degF off, and a change of no single parameter mends it. We have not found why.
    differences:
      "node 1, degF": -0.0056
      "node 2, degF": -0.016
      "node 3, degF": -0.0071
      "node 4, degF": -0.0047
      "node 5, degF": -0.0064
  Table 4-3:
    cause: &samples >-
      The error of a derivative from samples depends on which samples are used, and the report does not say.
    differences:
      "transient 3: flux-least-squares error, %": 0.075
  Table 4-7:
    cause: *samples
    differences:
      "one-sided: flux-least-squares error, %": 3
      "central: flux-least-squares error, %": 1.7
soderstrom:
  Table 4:
    cause: &between-samples >-
      Probably the way that the inputs are joined between samples, which the paper does not give. Our direct-time
      draws straight lines. Our direct-frequency is the same fit without them, and its R is near that of the paper's
      direct-time.
    differences:
      "direct-time: R at order 40": 0.21
      "direct-time: R at order 50": 0.21
  Table 5:
    cause: >-
      Without a prefilter the bias swings from order to order, and the unpublished heat flux decides where. With a
      smooth flux the largest R is at order 4, and with a scattering one at order 6, as in the paper.
    differences:
      "arx-frequency: R at order 4": -1.6
      "arx-frequency: R at order 6": -5.1
      "arx-frequency: C at order 6": -8.3
      "arx-frequency: R at order 8": 0.84
      "arx-frequency: C at order 8": 5.2
      "arx-frequency: R at order 10": -0.27
      "arx-frequency: R at order 11": -0.16
      "arx-frequency: C at order 12": 0.28
      "arx-poles: R at order 4": -1.6
      "arx-poles: R at order 6": -5.1
      "arx-poles: C at order 6": -5.7
      "arx-poles: R at order 8": 0.86
      "arx-poles: C at order 8": 15
      "arx-poles: R at order 10": -0.27
      "arx-poles: C at order 10": 0.3
      "arx-indirect: R at order 4": -1.5
      "arx-indirect: R at order 6": -5.1
      "arx-indirect: C at order 6": -11
      "arx-indirect: R at order 8": 0.84
      "arx-indirect: C at order 8": 6.4
      "arx-indirect: R at order 10": -0.27
  Table 6:
    cause: &filtered-r >-
      C agrees, but the prefilter lessens the bias of our R more than that of the paper's. We have not found why.
    differences:
      "direct-time: R at order 10": 0.76
      "direct-time: R at order 15": 0.53
      "direct-time: R at order 20": 0.41
      "direct-time: R at order 30": 0.27
      "direct-time: R at order 40": 0.2
      "direct-time: R at order 50": 0.17
  Table 7:
    cause: >-
      At low orders the bias depends on the unpublished heat flux, as in Table 5. From order 8 ours are nearly exact,
      while the paper's scatter and up to half of its records are rejected. We have not found why.
    differences:
      "arx-frequency: C at order 4": -2.3
      "arx-frequency: R at order 6": 0.16
      "arx-frequency: C at order 6": 1
      "arx-frequency: R at order 8": -0.33
      "arx-frequency: R at order 10": -0.13
      "arx-frequency: C at order 10": 0.19
      "arx-frequency: R at order 11": -0.44
      "arx-frequency: C at order 11": -0.4
      "arx-frequency: C at order 12": 0.18
      "arx-poles: C at order 4": -14
      "arx-poles: R at order 6": 0.16
      "arx-poles: C at order 6": 3.4
      "arx-poles: R at order 8": -0.33
      "arx-poles: C at order 8": 0.24
      "arx-poles: C at order 10": -0.62
      "arx-poles: R at order 11": -0.11
      "arx-poles: C at order 11": -0.67
      "arx-poles: C at order 12": 1.1
      "arx-poles: fits rejected, %": -17
      "arx-indirect: R at order 6": 0.15
      "arx-indirect: R at order 8": -0.33
      "arx-indirect: R at order 10": -0.14
      "arx-indirect: R at order 11": -0.15
      "arx-indirect: R at order 12": -0.11
  Table 9:
    cause: *between-samples
    differences:
      "direct-time: R at order 40": 0.2
      "direct-time: R at order 50": 0.19
  Table 11:
    cause: *filtered-r
    differences:
      "direct-time: R at order 10": 0.77
      "direct-time: R at order 15": 0.56
      "direct-time: R at order 20": 0.42
      "direct-time: R at order 30": 0.29
      "direct-time: R at order 40": 0.23
      "direct-time: R at order 50": 0.19
  Table 12:
    cause: >-
      Probably the prefilter's start, which the paper does not describe. Ours has no start-up, and noise lowers R. A
      filter that starts from rest on signals that keep their means raises R above the truth, as in the paper.
    differences:
      "arx-frequency: R at order 4": -1.8
      "arx-frequency: C at order 4": -3.6
      "arx-frequency: R at order 6": -1.5
      "arx-frequency: C at order 6": -2.9
      "arx-frequency: R at order 8": -1.3
      "arx-frequency: C at order 8": -2.5
      "arx-frequency: R at order 10": -1.1
      "arx-frequency: C at order 10": -2.1
      "arx-frequency: R at order 11": -0.82
      "arx-frequency: C at order 11": -0.97
      "arx-frequency: R at order 12": -0.95
      "arx-frequency: C at order 12": -1.9
      "arx-poles: R at order 4": -1.8
      "arx-poles: C at order 4": -5.9
      "arx-poles: R at order 6": -1.5
      "arx-poles: C at order 6": -5.3
      "arx-poles: R at order 8": -1.3
      "arx-poles: C at order 8": -4.8
      "arx-poles: R at order 10": -1.1
      "arx-poles: C at order 10": -4.5
      "arx-poles: R at order 11": -0.92
      "arx-poles: C at order 11": -2.6
      "arx-poles: R at order 12": -0.96
      "arx-poles: C at order 12": -4.3
      "arx-indirect: R at order 4": -1.8
      "arx-indirect: C at order 4": -5.3
      "arx-indirect: R at order 6": -1.5
      "arx-indirect: C at order 6": -3.8
      "arx-indirect: R at order 8": -1.3
      "arx-indirect: C at order 8": -3.1
      "arx-indirect: R at order 10": -1.1
      "arx-indirect: C at order 10": -2.6
      "arx-indirect: R at order 11": -0.91
      "arx-indirect: C at order 11": -2
      "arx-indirect: R at order 12": -0.95
      "arx-indirect: C at order 12": -2.2
  Table 8:
    cause: >-
      The printed figures of arx-frequency are those of a fit of the magnitude of G1. We fit the complex G1, as the
      paper's equation 46 says.
    differences:
      "arx-frequency: d2V/dC2": 0.0081
      "arx-frequency: d2V/dRdC": 0.013
      "arx-frequency: condition number": -46
