// One of each kind of cell, with mixed widths and signs.
module operators (
    input clk, input rst, input [4:0] a, input [2:0] b, input signed [3:0] c, input signed [5:0] d,
    output [7:0] sum, difference, product, quotient, remainder, power, left, right, arithmetic, negative,
    output [9:0] tests, output [2:0] window, output reg [7:0] patched, output reg [3:0] decoded, output [3:0] ripple
);
  assign sum = a + c;
  assign difference = c - d;
  assign product = c * d;
  assign quotient = c == 0 ? 8'sd0 : d / c;
  assign remainder = c == 0 ? 8'sd0 : d % c;
  assign power = 2 ** b;
  assign left = c << b;
  assign right = d >> b;
  assign arithmetic = d >>> b;
  assign negative = -c ^ ~a;
  assign tests = {c < d, a <= c, c > d, c >= d, a == c, c != d, &a, ~^d, !b, a && b};
  assign window = d[b[1:0]+:3];
  assign ripple = {ripple[2:0] & a[2:0], b[0]};

  always @* casez (a)
    5'b1????: decoded = 1;
    5'b01??1: decoded = b;
    5'd2, 5'd3: decoded = c;
    default: decoded = 7;
  endcase

  always @(posedge clk) if (rst) patched <= 0; else patched[b] <= a[0];
endmodule
