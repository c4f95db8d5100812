// Yosys needs many gigabytes to unroll this.
module greedy(input [63:0] a);
  for (genvar i = 0; i < 30000000; i++) begin : g
    wire [63:0] w = a + i;
  end
endmodule
