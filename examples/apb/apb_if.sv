`timescale 1ns / 1ps

interface apb_if (input logic pclk);
  logic presetn = 1'b0;
  logic psel = 1'b0, penable = 1'b0, pwrite = 1'b0, pready;
  logic [1:0] paddr = '0;
  logic [15:0] pwdata = '0, prdata;

  clocking driven @(posedge pclk);
    output psel, penable, pwrite, paddr, pwdata;
    input pready, prdata;
  endclocking

  clocking watched @(posedge pclk);
    input presetn, psel, penable, pwrite, paddr, pwdata, pready, prdata;
  endclocking
endinterface
