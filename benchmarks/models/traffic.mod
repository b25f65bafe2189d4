# Wardrop's equilibrium on a road network in node-link form, with a flow for each link and destination.
# benchmarks/large_models.py writes its data from a network in the TNTP format.
set Nodes;
set Zones within Nodes;
set Links within Nodes cross Nodes;
param first_through;     # no route passes through a node with a lower number
param capacity {Links}; param free_time {Links}; param b {Links}; param power {Links};
param trips {Nodes, Zones} default 0;

set Use := {(i,j) in Links, d in Zones: i != d and (j = d or j >= first_through)};
var x {Use} >= 0;
var time {i in Nodes, d in Zones: i != d} >= 0;
var flow {(i,j) in Links} = sum {(i,j,d) in Use} x[i,j,d];

s.t. route {(i,j,d) in Use}: x[i,j,d] >= 0 complements
  free_time[i,j] * (1 + b[i,j] * (flow[i,j] / capacity[i,j])^power[i,j]) + (if j != d then time[j,d]) >= time[i,d];
s.t. balance {i in Nodes, d in Zones: i != d}: time[i,d] >= 0 complements
  sum {(i,j,d) in Use} x[i,j,d] - sum {(k,i,d) in Use} x[k,i,d] >= trips[i,d];
