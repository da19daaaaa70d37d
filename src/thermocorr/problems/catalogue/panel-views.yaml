format: 1
kind: panel
name: panel-views
description: An invented spacecraft of 100 nodes in two transients, whose model has other view factors than the truth
source: Generated from a seed; the data are synthetic
seed: 2
nodes: 100
parameters: 30
sensors: 20
cases: 4
steps: 40
step: 600
held_out: 2
views: 30
truth: truth/panel-views.yaml
