format: 1
kind: panel
name: panel-dense
description: An invented spacecraft of 150 nodes, each radiating to 60 others; four balance cases, and two held out
source: Generated from a seed; the data are synthetic
seed: 1
nodes: 150
parameters: 40
sensors: 30
cases: 6
held_out: 2
views: 60
