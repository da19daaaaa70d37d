format: 1
kind: panel
name: panel-1500
description: An invented spacecraft of 1,500 nodes with 1,000 free parameters, 400 sensors and six steady cases
source: Generated from a seed; the data are synthetic
nodes: 1500
parameters: 1000
sensors: 400
cases: 6
