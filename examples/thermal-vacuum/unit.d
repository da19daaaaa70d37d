$MODEL UNIT
# An invented electronics unit on a cold plate, with a radiator. Design values, before the test.
# The solution is an orbit in flight: 35 minutes of eclipse in 90.
$NODES
D10 = 'Board', T = 0.0, C = c_board;
D20 = 'Frame', T = 0.0, C = c_frame;
D30 = 'Radiator', T = 0.0, C = 320.0;
D40 = 'Blanket', T = 0.0, C = 0.0;
B90 = 'Plate', T = -40.0;
B99 = 'Shroud or space', T = -270.0;
$CONDUCTORS
GL(10, 20) = guides;
GL(20, 90) = 4.0 * bolt;
GL(20, 30) = strap;
GR(30, 99) = 0.06 * emissivity;
GR(20, 40) = 0.003;
GR(40, 99) = 0.09;
$CONSTANTS
$REAL
guides = 1.0;
bolt = 0.4;
strap = 0.7;
emissivity = 0.85;
c_board = 300.0;
c_frame = 1200.0;
$CONTROL
STEFAN = 5.670374E-8;
TIMEND = 5400.0;
OUTINT = 60.0;
$ARRAYS
$REAL
ORBTIM(5) = 0.0, 2090.0, 2100.0, 5390.0, 5400.0;
SUN(5) = 0.0, 0.0, 16.3, 16.3, 0.0;
$VARIABLES1
      QI10 = 4.0
      QS30 = INTCYC(TIMEM, ORBTIM, SUN, 1, 5400.0D0, 0.0D0)
      IF (T30 .LT. -42.0) QI30 = 12.0
      IF (T30 .GT. -38.0) QI30 = 0.0
$EXECUTION
      CALL SOLCYC('SLCRNC', 0.01D0, 0.01D0, 5400.0D0, 99, ' ', 'NONE')
      CALL SLCRNC
$ENDMODEL
