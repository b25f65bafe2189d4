# Two players with objectives, a constraint of their own and a shared one.
param demand default 10;
param quota default 4.2;
var a >= 0, := 1;
var b >= 0, := 1;
var price = demand - 0.7 * (a + b);
maximize first over a: price * a - 0.1 * a^2 - (0.1 + 0.2) * a;
maximize second over b: price * b - 0.3 * b^2 - 1.1 * b;
s.t. plant: 1.1 * a <= 3.3;
s.t. emissions: 0.9 * a + 1.2 * b <= quota;
