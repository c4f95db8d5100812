<#assign p = uvm.prefix>
// Written by equistim ${version}: the pins of the design as rows, and what to expect on them.
`timescale 1ns / 1ps

interface ${p}_if;
  logic clock = 1'b${design.clock.rising?then(0, 1)};
  logic load = 1'b0;
  ${p}_core_pkg::row_t drive = 0;
  ${p}_core_pkg::row_t seen;
  ${p}_core_pkg::row_t known = 0;
  longint trace = 0;
  int cycle = -1;
  logic sample = 1'b0;  // rises just before the active edge

  // The clock runs only while there are items, so that no idle cycle gets between them.
  task automatic run_cycle();
    #4 sample = 1'b1;
    #1 clock = !clock;
    #5 clock = !clock;
    sample = 1'b0;
  endtask
endinterface
