<#import "../parts.ftl" as parts>
<#assign p = uvm.prefix>
// Written by equistim ${version}: the part that needs no UVM.
`timescale 1ns / 1ps
<@parts.waivers/>

package ${p}_core_pkg;
  localparam int CYCLES = ${cycles};
  localparam int WIDTH = ${row.width};
  localparam int CHUNKS = ${row.chunks};

  // A row holds the inputs of a cycle, then its registers and outputs.
  typedef logic [256*CHUNKS-1:0] row_t;

<@parts.mask "input_bits" design.inputs + design.resets/>

<@parts.mask "register_bits" design.registers?filter(signal -> signal.addressable)/>

<@parts.mask "output_bits" design.outputs/>

<@parts.mask "tolerant_bits" design.outputs?filter(signal -> signal.may_be_unknown)/>

<@parts.describe/>

  // The bits that are surely different: an x may be no more than a simulator's pessimism.
  function automatic row_t differences(row_t found, row_t wanted, row_t compared);
    bit [256*CHUNKS-1:0] wrong = (found ^ wanted) & compared;
    return wrong;
  endfunction

  function automatic bit in_reset(row_t row);
    return <#list design.resets as port>row[${port.offset}] === 1'b${port.level}<#sep> || <#else>1'b0</#list>;
  endfunction

  `include "${p}_vectors.svh"
  `include "${p}_follower.svh"

  // What the probe sees of the design. "settled" comes a quarter of a cycle after each active edge.
  localparam int HISTORY = ${uvm.remembers?then(256, 1)};
  int probes = 0;
  row_t present;
  row_t history[$];
  event settled;
  ${p}_follower followers[$];

  function automatic void note_edge(row_t row);
    history.push_back(row);
    if (history.size() > HISTORY) void'(history.pop_front());
    for (int i = followers.size() - 1; i >= 0; i--) begin
      ${p}_follower follower = followers[i];
      if (follower.is_done_after(row)) followers.delete(i);
    end
  endfunction

  task automatic note_settled(row_t row);
    present = row;
    ->settled;
  endtask

  `include "${p}_live.svh"

  // For a bench without UVM. Stop driving the inputs, and call this with the variables that drive them.
  // It returns early in the cycle after the trace; or, with found = 0, in the cycle in which it looked.
  task automatic hand_over(<#list uvm.ports?filter(port -> !port.is_reset) as port>ref logic <#if port.width gt 1>[${port.width - 1}:0] </#if>${port.variable}, </#list>output bit equistim_found);
    ${p}_live equistim_live = new();
    ${p}_follower equistim_follower = new();
    row_t equistim_row;
    if (probes != 1) $fatal(1, "%s", equistim_live.probe_problem());
    @(settled);
    equistim_live.plan(0, equistim_follower);
    equistim_found = equistim_live.found;
    if (equistim_live.failed) $error("equistim: %s", equistim_live.message);
    else if (!equistim_found) $display("equistim: %s", equistim_live.message);
    if (equistim_found) followers.push_back(equistim_follower);
    for (int equistim_cycle = 0; equistim_found && equistim_cycle <= CYCLES; equistim_cycle++) begin
      equistim_row = equistim_follower.rows[equistim_cycle];
<#list uvm.ports?filter(port -> !port.is_reset) as port>
      ${port.variable} = equistim_row${port.slice};
</#list>
      @(settled);
    end
  endtask
endpackage
