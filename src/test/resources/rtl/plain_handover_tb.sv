// A bench without UVM that hands over twice, with random traffic before, between and after.
`timescale 1ns / 1ps
module plain_handover_tb;
  logic clk = 1'b0, rst_n = 1'b0, push = 1'b0, pop = 1'b0;
  logic [31:0] data_in = 0;
  bit found;
  int signature = 0;

  fifo dut (.clk, .rst_n, .push, .pop, .data_in, .data_out(), .full(), .empty());

  always #5 clk = !clk;
  always @(posedge clk) signature <= signature * 31 + data_in + int'({push, pop});

  task automatic traffic(int cycles);
    repeat (cycles) begin
      {push, pop, data_in} = {2'($urandom), $urandom};
      @(posedge clk) #1;
    end
  endtask

  initial begin
    repeat (2) @(posedge clk);
    fifo_stim_core_pkg::hand_over(push, data_in, pop, found);
    $display("IN RESET found=%0d", found);
    rst_n = 1'b1;
    repeat (2) begin
      traffic(30);
      fifo_stim_core_pkg::hand_over(push, data_in, pop, found);
      $display("HANDED OVER found=%0d count=%0d wr_ptr=%0d", found, dut.count, dut.wr_ptr);
    end
    traffic(30);
    $display("SIGNATURE %0d", signature);
    $finish;
  end
endmodule
