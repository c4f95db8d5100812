// Two clocks, a falling edge, and a flop that has no clock edge while it is reset.
module clocks(input clk, clk2, rst_n, input [2:0] d, output reg [2:0] a, b, c, gated);
  reg open;
  wire gated_clk = clk & open;
  always @(posedge clk or negedge rst_n) if (!rst_n) a <= 0; else a <= d ^ b;
  always @(posedge clk2 or negedge rst_n) if (!rst_n) b <= 0; else b <= b + a + d;
  always @(negedge clk or negedge rst_n) if (!rst_n) {open, c} <= 0; else {open, c} <= {d[0], a + d};
  always @(posedge gated_clk or negedge rst_n) if (!rst_n) gated <= 5; else gated <= gated + c;
endmodule
