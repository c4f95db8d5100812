`timescale 1ns / 1ps

module link_top #(
    parameter bit RUNS_TEST = 1'b1  // 0 where another top beside this one does
);
  import uvm_pkg::*;
  import handover_pkg::*;

  logic clk = 1'b0;
  always #5 clk = !clk;

  link_if pins (clk);

  replay_buffer dut (
      .clk,
      .rst_n(pins.rst_n),
      .in_valid(pins.in_valid),
      .in_data(pins.in_data),
      .in_ready(pins.in_ready),
      .tx_valid(pins.tx_valid),
      .tx_data(pins.tx_data),
      .tx_ready(pins.tx_ready),
      .ack(pins.ack),
      .nak(pins.nak),
      .retrain(pins.retrain)
  );

  initial begin
    repeat (2) @(posedge clk);
    #1 pins.rst_n = 1'b1;
  end

  initial begin
    uvm_config_db #(virtual link_if)::set(null, "*", "pins", pins);
    if (RUNS_TEST) run_test();
  end
endmodule
