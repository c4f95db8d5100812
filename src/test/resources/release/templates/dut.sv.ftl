<#function range signal><#return signal.range?has_content?then(signal.range + " ", "")></#function>
// Written by equistim ${version}: the netlist as a module.
// A netlist has no reset, so a clock edge with equistim_load high sets the registers from equistim_state.
`timescale 1ns / 1ps

module ${design.id} (
<#list design.inputs as signal>
    input wire ${range(signal)}${signal.id},
</#list>
<#list netlist.outputs as signal>
    output wire ${range(signal)}${signal.id},
</#list>
<#list netlist.registers?filter(signal -> signal.is_output) as signal>
    output reg ${range(signal)}${signal.id} = ${signal.start},
</#list>
<#if netlist.flops?has_content>
    input wire equistim_load,
    input wire [${netlist.flops?size - 1}:0] equistim_state,
</#if>
    input wire ${design.clock.id}
);
<#list netlist.registers?filter(signal -> !signal.is_output) as signal>
  reg ${range(signal)}${signal.id} = ${signal.start};
</#list>

<#list netlist.gates as gate>
  wire ${gate.id} = ${gate.left} & ${gate.right};
</#list>

<#list netlist.assignments as bit>
  assign ${bit.id} = ${bit.value};
</#list>
<#list netlist.flops>

  always @(${design.clock.rising?then("posedge", "negedge")} ${design.clock.id}) begin
<#items as flop>
    ${flop.id} <= equistim_load ? equistim_state[${flop?index}] : ${flop.next};
</#items>
  end
</#list>
endmodule
