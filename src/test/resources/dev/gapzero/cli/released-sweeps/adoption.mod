# Two towns decide how far to adopt a new technology, which is worth more the more others use it.
# A town's share is 0 if adopting does not pay, 1 if it pays even then, and otherwise just breaks even.
# Network effects make the model non-monotone, and give it several equilibria.
param cost := 0.3;       # of adopting
param spillover := 0.2;  # the weight that a town gives to the other town's users

var north >= 0, <= 1, := 0.9;
var south >= 0, <= 1, := 0.9;

# The keenest adopt first: the last adopter of a share s values each user at 2 * (1 - s).
s.t. north_choice: 0 <= north <= 1 complements
  cost - 2 * (1 - north) * ((1 - spillover) * north + spillover * south);
s.t. south_choice: 0 <= south <= 1 complements
  cost - 2 * (1 - south) * ((1 - spillover) * south + spillover * north);
