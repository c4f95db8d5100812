<#import "../timing.ftl" as clocks>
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
<#if clocks.pulses_reset>
  bit started = 1'b0;
</#if>
<@clocks.further_clocks/>

  // The clock runs only while there are items, so that no idle cycle gets between them.
  task automatic run_cycle();
<#if clocks.pulses_reset>
    ${p}_core_pkg::row_t row = drive;
    // A flop whose clock stands still needs an edge of its reset.
    if (!started) begin
<@clocks.release_resets "drive" "      "/>
    end
    started = 1'b1;
    ${clocks.steps(1)} drive = row;
<#else>
    ${clocks.steps(1)};
</#if>
    ${clocks.steps(design.timing.setup_steps - 2)} sample = 1'b1;
<#if design.timing.between_edges>
    ${clocks.steps(1)} play_edges();
<#else>
    ${clocks.steps(1)} clock = !clock;
    ${clocks.steps(5)} clock = !clock;
</#if>
    sample = 1'b0;
  endtask
endinterface
