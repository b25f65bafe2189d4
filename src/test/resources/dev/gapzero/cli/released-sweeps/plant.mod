# Decimal constants that fold, swept and unswept parameters in bounds, a restriction and a kink.
param demand >= 0, default 8;
param capacity > 0, default 2.5;
param share := 0.1 + 0.7;
param slope := 0.3 / 0.7;
var output {i in 1..2} >= 0.1 * 3, <= 0.95 * capacity + 0.1 * i, := 1;
var stock >= 0, <= 1.1 * share;
var price = demand - slope * (output[1] + output[2]) - 0.1 * output[1] - 0.2 * output[1];
s.t. supply {i in 1..2}: 0.1 * 3 <= output[i] <= 0.95 * capacity + 0.1 * i complements 0.1 * i + 0.2 + share * output[i]^1.5 - price;
s.t. storage: 0 <= stock <= 1.1 * share complements stock + max(0.2 * stock, 0.05) + 0.1 * abs(stock - 0.3) - 0.15 * price;
