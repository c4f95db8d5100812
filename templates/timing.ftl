<#-- The clocks of the testbench and of the UVM interface. -->
<#assign timing = design.timing>

<#-- A delay of so many steps. Five steps lie between the nearest two clock edges. -->
<#function steps count><#return "#" + (count * timing.step_ps / 1000)?c></#function>

<#-- The variable for each clock but the first. -->
<#macro further_clocks>
<#list design.clocks[1..] as clock>
  logic clock${clock.suffix} = 1'b${clock.rising?then(0, 1)};
</#list>
<#if timing.between_edges>
  longint tick = 0;

  // Every edge from the first clock's active one up to its next, which is ${timing.setup_steps * timing.step_ps / 1000} ns away afterwards.
  task play_edges;
    for (longint n = 0; n < ${2 * design.clocks[0].half_period}; n++) begin
      if (n > 0) ${steps(5)};
<#list design.clocks as clock>
      clock${clock.suffix} = tick / ${clock.half_period} % 2 == ${clock.rising?then(0, 1)};
</#list>
      tick++;
    end
    ${steps(5 - timing.setup_steps)};
  endtask

  // Each trace starts with an active edge of every clock.
  task restart_clocks;
<#list design.clocks as clock>
    clock${clock.suffix} = 1'b${clock.rising?then(0, 1)};
</#list>
    tick = 0;
    ${steps(5)};
  endtask
</#if>
</#macro>

<#-- Whether the first row holds a reset. Without an edge, that would miss a flop whose clock stands still. -->
<#assign pulses_reset = design.resets?has_content && start.prefix_cycles gt 0>

<#macro release_resets row indent>
<#list design.resets as port>
${indent}${row}[${port.offset}] = 1'b${1 - port.level};
</#list>
</#macro>
