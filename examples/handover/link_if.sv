`timescale 1ns / 1ps

interface link_if (
    input logic clk
);
  logic rst_n = 1'b0;
  logic in_valid = 1'b0, tx_ready = 1'b0, ack = 1'b0, nak = 1'b0;
  logic [15:0] in_data = '0;
  logic in_ready, tx_valid, retrain;
  logic [15:0] tx_data;
endinterface
