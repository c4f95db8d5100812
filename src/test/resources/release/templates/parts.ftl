<#-- Pieces that the testbench and the UVM code share. -->

<#-- Verilator stops at warnings by default; these two are about how a bench meets a design. -->
<#macro waivers>
`ifdef VERILATOR
`verilator_config
lint_off -rule TIMESCALEMOD
<#if start.deposits>
lint_off -rule MULTIDRIVEN
</#if>
`verilog
`endif
</#macro>

<#-- The design as "dut". Its inputs come from the row "drive", and its outputs go to the row "seen". -->
<#macro instance clock drive seen load indent>
${indent}${design.id} <#list design.parameters>#(<#items as name, value>.${name}(${value})<#sep>, </#items>) </#list>dut (
<#local connections = []>
<#if design.clock.is_port><#local connections = [".${design.clock.id}(${clock})"]></#if>
<#if design.is_netlist && design.registers?has_content>
<#local last = design.registers?last>
<#local connections += [".equistim_load(${load})", ".equistim_state(${drive}[${last.offset + last.width - 1}:${design.registers?first.offset}])"]>
</#if>
<#list connections + (design.resets + design.inputs)?map(port -> ".${port.id}(${drive}${port.slice})") + design.outputs?map(port -> ".${port.id}(${seen}${port.slice})") as connection>
${indent}    ${connection}<#sep>,</#sep>
</#list>
${indent});
</#macro>

<#-- A mask of the bits of a row that belong to some signals. -->
<#macro mask name signals>
  function automatic row_t ${name}();
    row_t bits = 0;
<#list signals as signal>
    for (int i = 0; i < ${signal.width}; i++) bits[${signal.offset}+i] = 1'b1;
</#list>
    return bits;
  endfunction
</#macro>

<#-- The name of the first signal in which two rows differ, with both values. -->
<#macro describe>
  function automatic string describe(row_t found, row_t wanted, row_t wrong);
<#list design.inputs + design.resets + design.registers + design.outputs as signal>
<#local shown = "[${signal.offset + [signal.width, 1024]?min - 1}:${signal.offset}]">
    if (wrong${signal.slice} !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", ${signal.string}, found${shown}, wanted${shown});
</#list>
    return "";
  endfunction
</#macro>
