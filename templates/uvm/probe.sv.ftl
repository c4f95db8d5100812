<#assign p = uvm.prefix>
<#assign watched = uvm.probe.inputs + uvm.probe.registers>
<#assign arrays = watched?filter(signal -> signal.loop?? && signal.source != "")>
<#assign sampled = arrays?has_content?then("with_arrays()", "row")>
// Written by equistim ${version}: reads the design's clock, inputs and registers. It drives nothing.
`timescale 1ns / 1ps

module ${p}_probe (
    input wire clock,
    input wire ${p}_core_pkg::row_t row
);
  bit chosen = 1'b0;
  realtime last_edge = -1;
  realtime period = 0;

  // Where the design has several instances, +equistim_instance=<path> names the one to watch.
  initial begin
    string wanted, own;
    own = $sformatf("%m");
    chosen = !$value$plusargs("equistim_instance=%s", wanted);
    wanted = {wanted, ".equistim_"};
    for (int i = 0; i + wanted.len() <= own.len(); i++) begin
      if (own.substr(i, i + wanted.len() - 1) == wanted) chosen = 1'b1;
    end
    if (chosen) ${p}_core_pkg::probes++;
  end

<#list arrays>
  function automatic ${p}_core_pkg::row_t with_arrays();
    ${p}_core_pkg::row_t whole = row;
<#items as signal>
    for (int i = 0; i < ${signal.loop.words}; i++) whole${signal.loop.slice} = ${uvm.probe.module}.${signal.source}[${signal.loop.index}];
</#items>
    return whole;
  endfunction

</#list>
  always @(${design.clock.rising?then("posedge", "negedge")} clock) begin
    if (chosen) begin
      ${p}_core_pkg::note_edge(${sampled});
      if (last_edge >= 0 && (period == 0 || $realtime - last_edge < period)) period = $realtime - last_edge;
      last_edge = $realtime;
      if (period > 0) begin
        // verilator lint_off ZERODLY
        #(<#if design.timing.between_edges>3 * </#if>period / 4);
        // verilator lint_on ZERODLY
        ${p}_core_pkg::note_settled(${sampled});
      end
    end
  end
endmodule

bind ${uvm.probe.module} ${p}_probe equistim_${p}_probe (
    .clock(${uvm.probe.clock}),
    .row({
<#assign used = watched?has_content?then(watched?last.offset + watched?last.width, 0)>
<#list (used lt 256 * row.chunks)?then(["${256 * row.chunks - used}'(0)"], []) + watched?reverse?map(signal -> (signal.source == "" || signal.loop??)?then("${signal.width}'(0)", signal.source)) as part>
      ${part}<#sep>,</#sep>
</#list>
    })
);
