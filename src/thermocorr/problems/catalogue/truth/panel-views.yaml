format: 1
kind: panel
description: The spacecraft of panel-views, with as much radiation shared among more pairs of nodes
source: Generated from a seed; the data are synthetic
seed: 2
nodes: 100
parameters: 30
sensors: 20
cases: 4
steps: 40
step: 600
views: 60
