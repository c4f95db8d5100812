// Random traffic on examples/fifo, dumped, with the state printed after every edge.
`timescale 1ns / 1ps
module dumping_tb;
  logic clk = 1'b0, rst_n, push, pop;
  logic [31:0] data_in;
  int edges = 0;
  bit same_edge;

  fifo dut (.clk, .rst_n, .push, .pop, .data_in, .data_out(), .full(), .empty());

  always #5 clk = !clk;

  initial begin
    same_edge = $test$plusargs("same_edge");
    $dumpfile("run.vcd");
    $dumpvars;
    #612 $finish;
  end

  // Until the first of these, every input is x.
  wire driving = same_edge ? clk : !clk;
  logic [31:0] noise = 32'h1234abcd;
  always @(posedge driving) begin
    noise <= noise * 32'd1664525 + 32'd1013904223;
    rst_n <= edges > 2;
    push <= noise[31:30] != 0;
    pop <= noise[27] && (edges > 25 || noise[26]);
    data_in <= noise;
  end

  always @(posedge clk) begin
    edges <= edges + 1;
    #2 $display("STATE %0d %0d %0d %0d", edges, dut.count, dut.wr_ptr, dut.rd_ptr);
  end
endmodule
