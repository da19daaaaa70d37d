format: 1
kind: panel
description: The spacecraft of panel-views, with as much radiation shared among more pairs of nodes
source: Generated from a seed; the data are synthetic
seed: 2
nodes: 60
parameters: 20
sensors: 15
cases: 4
steps: 30
step: 900
views: 40
