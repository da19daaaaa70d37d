format: 1
kind: panel
name: panel-1500-transient
description: An invented spacecraft of 1,500 nodes over 100 steps, with 100 free parameters and 400 sensors
source: Generated from a seed; the data are synthetic
nodes: 1500
parameters: 100
sensors: 400
cases: 1
steps: 100
step: 120
