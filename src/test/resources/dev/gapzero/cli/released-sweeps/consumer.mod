# One objective, with an inequality and an equation.
param income default 10;
var x >= 0.01, := 1;
var y >= 0.01, := 1;
var z;
maximize utility: 0.3 * log(x) + (1 - 0.3) * log(y) - 0.05 * z^2;
s.t. budget: 1.1 * x + 2.3 * y <= income + z;
s.t. loan: z = 0.1 * x - 0.2;
