format: 1
kind: panel
name: panel-views
description: An invented spacecraft of 60 nodes in two transients, whose model has other view factors than the truth
source: Generated from a seed; the data are synthetic
seed: 2
nodes: 60
parameters: 20
sensors: 15
cases: 4
steps: 30
step: 900
held_out: 2
views: 20
truth: truth/panel-views.yaml
