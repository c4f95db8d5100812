<#import "advice.ftl" as advice>
<#assign p = uvm.prefix>
// Written by equistim ${version}: where in its cycle the design is, as the probe tells it.
`timescale 1ns / 1ps

package ${p}_moments_pkg;
  typedef ${p}_core_pkg::row_t row_t;

  // The active edges so far, those since the last one in reset, and what the latest saw.
  longint edges = 0;
  longint since_reset = 0;
  row_t at_edge;

  // Whether the latest two edges saw the same inputs.
  bit steady = 1'b0;

  // Whether the inputs last changed after "midway", which comes an eighth of a cycle after "settled".
  bit late_inputs = 1'b0;
  row_t at_midway;
  bit has_midway = 1'b0;
  event midway;

  // On "look", the probe copies the pins to "now".
  row_t now;
  event look;

  row_t inputs = ${p}_core_pkg::input_bits();

  function automatic string no_probe();
    return "nothing checks the trace, since there is no probe. ${advice.no_probe}";
  endfunction

  function automatic void note_edge(row_t row);
    steady = (row & inputs) === (at_edge & inputs);
    if (has_midway && (row & inputs) !== (at_midway & inputs)) late_inputs = 1'b1;
    else if (!steady) late_inputs = 1'b0;
    has_midway = 1'b0;
    at_edge = row;
    edges++;
    since_reset = ${p}_core_pkg::in_reset(row) ? 0 : since_reset + 1;
  endfunction

  task automatic note_midway(row_t row);
    at_midway = row;
    has_midway = 1'b1;
    ->midway;
  endtask
<#if uvm.takes_over>

  // "passed" follows each active edge, and "moment" is when the bench drives. Each has the number of
  // edges before its latest, so that whoever waits for one cannot lose a race with it.
  event passed, moment;
  longint edges_passed = 0;
  longint edges_before_moment = 0;

  task automatic note_passed();
    edges_passed = edges;
    ->passed;
  endtask

  task automatic note_moment();
    edges_before_moment = edges;
    ->moment;
  endtask

  task automatic wait_for_edge(longint number);
    while (edges_passed < number) @(passed);
  endtask

  task automatic wait_for_moment_after(longint number);
    while (edges_before_moment < number) @(moment);
  endtask

  // Whether the pins show no transfer.
  function automatic bit is_resting(bit [$bits(row_t)-1:0] row);
<#list uvm.resting.gates>
    bit [${uvm.resting.gates?size - 1}:0] gate;
<#items as gate>
    gate[${gate?index}] = ${gate};
</#items>
</#list>
    return ${uvm.resting.result};
  endfunction
</#if>
<#if uvm.pins?has_content>

  // On "write", the probe copies the inputs of "wanted" to the bench's interfaces.
  row_t wanted;
  event write;
</#if>
endpackage
