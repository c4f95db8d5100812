// A bench that has the modules inside the wrappers of wrapped.sv and packing.sv, and not the wrappers.
`timescale 1ns / 1ps
module owners_tb;
  logic clk = 1'b0, rst_n = 1'b0, en = 1'b0, d = 1'b0, write = 1'b0, spare = 1'b0, p, q;
  logic [3:0] address = 0;
  logic [1:0] data = 0;
  bit found;

  bus b ();
  assign b.en = en, b.d = d;
  core c (clk, rst_n, b, p, q);
  store s (.clock(clk), .clear(!rst_n), .command({write, address, data}), .read());

  always #5 clk = !clk;

  initial begin
    repeat (2) @(posedge clk);
    #1 rst_n = 1'b1;
    repeat (21) begin
      {en, d, write, address, data} = {2'b10, 1'b1, 6'($urandom)};
      @(posedge clk) #1;
    end
    {en, write} = 0;
    top_stim_core_pkg::hand_over(en, d, found);
    $display("CORE found=%0d", found);
    packing_stim_core_pkg::hand_over(write, spare, address, data, found);
    $display("STORE found=%0d writes=%0d", found, s.writes);
    $finish;
  end
endmodule
