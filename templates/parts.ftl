<#-- Pieces that the testbench and the UVM code share. -->

<#-- Verilator stops at warnings by default; these are about how a bench meets a design. -->
<#macro waivers>
`ifdef VERILATOR
`verilator_config
lint_off -rule TIMESCALEMOD
<#if !design.is_netlist>
lint_off -rule ENUMVALUE
</#if>
<#if start.deposits>
lint_off -rule MULTIDRIVEN
</#if>
`verilog
`endif
</#macro>

<#-- The design as "dut". Its inputs come from the row "drive", and its outputs go to the row "seen". -->
<#macro instance clock drive seen load indent>
<#local sources = design.clocks?filter(wave -> wave.is_port)?map(wave -> wave + {"value": clock + wave.suffix})
    + (design.resets + design.inputs)?map(port -> port + {"value": drive + port.slice})>
<#local connections = sources?filter(port -> port.pin == "")?map(port -> ".${port.id}(${port.value})")>
<#if design.is_netlist && design.registers?has_content>
<#local last = design.registers?last>
<#local connections += [".equistim_load(${load})", ".equistim_state(${drive}[${last.offset + last.width - 1}:${design.registers?first.offset}])"]>
</#if>
<#list design.ports as port>
<@object port sources indent/>
</#list>
<#list design.outputs?filter(port -> port.pin != "") as port>
${indent}assign ${seen}${port.slice} = ${port.pin};
</#list>
${indent}${design.id} <#list design.parameters>#(<#items as name, value>.${name}(${value})<#sep>, </#items>) </#list>dut (
<#list connections + design.ports?map(port -> ".${port.id}(${port.object})") + design.outputs?filter(port -> port.pin == "")?map(port -> ".${port.id}(${seen}${port.slice})") as connection>
${indent}    ${connection}<#sep>,</#sep>
</#list>
${indent});
</#macro>

<#-- What a port that is no vector is connected to, with its drivers. Braces let an enumeration take bits. -->
<#macro object port sources indent>
<#local after = port.after>
<#local assignments>
<#list sources?filter(word -> word.pin == port.object || word.pin?starts_with(port.object + ".") || word.pin?starts_with(port.object + "[")) as word>
<#local member = word.pin?remove_beginning(port.object)>
<#if member?starts_with(".") && after?contains(member + "()")>
<#local after = after?replace(member + "()", "${member}(${word.value})")>
<#elseif word.is_inout!false>
${indent}assign (weak0, weak1) ${word.pin} = ${word.value};
<#else>
${indent}assign {${word.pin}} = ${word.value};
</#if>
</#list>
</#local>
${indent}${port.before} ${port.object}<#if after?has_content> ${after}</#if>;
${assignments}<#rt>
</#macro>

<#-- A mask of the bits of a row that belong to some signals. -->
<#macro mask name signals>
  function row_t ${name}();
    row_t bits;
    bits = 0;
<#-- Neighbours share a loop: Verilator unrolls short ones, and is then slow to compile. -->
<#local all = signals?sequence>
<#local from = -1>
<#list all as signal>
<#if from lt 0><#local from = signal.offset></#if>
<#local to = signal.offset + signal.width>
<#if !signal?has_next || all[signal?index + 1].offset != to>
    for (int i = ${from}; i < ${to}; i++) bits[i] = 1'b1;
<#local from = -1>
</#if>
</#list>
    return bits;
  endfunction
</#macro>

<#-- The name of the first signal in which two rows differ, with both values. -->
<#macro describe>
`ifdef __ICARUS__
  function string describe(row_t found, row_t wanted, row_t wrong);
`else
  function automatic string describe(row_t found, row_t wanted, row_t wrong);
    // verilator no_inline_task
`endif
    string text;
    text = "";
<#list design.inputs + design.resets + design.blocks + design.outputs as signal>
<#if signal.loop??>
<#local shown = "[${signal.offset}+${signal.loop.width}*i+:${[signal.loop.width, 1024]?min}]">
    for (int i = 0; i < ${signal.loop.words}; i++) begin
      if (text == "" && wrong${signal.loop.slice} !== 0)
        text = $sformatf("signal %s[%0d]: is 'h%h, expected 'h%h", ${signal.string}, ${signal.loop.index}, found${shown}, wanted${shown});
    end
<#else>
<#local shown = "[${signal.offset + [signal.width, 1024]?min - 1}:${signal.offset}]">
    if (text == "" && wrong${signal.slice} !== 0)
      text = $sformatf("signal %s: is 'h%h, expected 'h%h", ${signal.string}, found${shown}, wanted${shown});
</#if>
</#list>
    return text;
  endfunction
</#macro>
