format: 1
kind: panel
name: panel
description: An invented spacecraft of 150 nodes (panels, units, blankets), six steady cases; copy this file for another size
source: Generated from a seed; the data are synthetic
seed: 0
nodes: 150
parameters: 20
sensors: 40
cases: 6
