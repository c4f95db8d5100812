<#assign p = uvm.prefix>
<#assign m = "${p}_moments_pkg">
<#assign watched = uvm.probe.inputs + uvm.probe.registers>
<#assign arrays = watched?filter(signal -> signal.loop?? && signal.source != "")>
<#assign sampled = arrays?has_content?then("with_arrays()", "row")>
// Written by equistim ${version}: reads the design's clock, inputs and registers. It drives ${uvm.pins?has_content?then("only what a sequence asks it to", "nothing")}.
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
      ${m}::note_edge(row);
      ${p}_core_pkg::note_edge(${sampled});
      if (last_edge >= 0 && (period == 0 || $realtime - last_edge < period)) period = $realtime - last_edge;
      last_edge = $realtime;
      if (period > 0) begin
        // verilator lint_off ZERODLY
        #(<#if design.timing.between_edges>3 * </#if>period / 4);
        ${p}_core_pkg::note_settled(${sampled});
        #(period / 8);
        // verilator lint_on ZERODLY
        ${m}::note_midway(row);
      end
    end
  end

  always @(${m}::look) if (chosen) ${m}::now = row;
<#if uvm.takes_over>

  // The event of a clocking block comes after every flop has taken the edge, and with those of the
  // bench's own blocks. So a driver gets our items just as it gets those that follow each other.
  clocking active @(${design.clock.rising?then("posedge", "negedge")} clock);
  endclocking
<#if uvm.moment == "inactive">

  clocking inactive @(${design.clock.rising?then("negedge", "posedge")} clock);
  endclocking

  always @(inactive) if (chosen) ${m}::note_moment();
</#if>

  always @(active) begin
    if (chosen) begin
      ${m}::note_passed();
<#if uvm.moment != "inactive">
      <#if uvm.moment != "edge">#${uvm.moment} </#if>${m}::note_moment();
</#if>
    end
  end
</#if>
<#list uvm.pins![]>

  // Plain writes, as a driver's are: its next one takes over again.
  initial begin
    forever begin
      @(${m}::write);
      if (chosen) begin
<#items as pin>
        {${pin.target}} = ${m}::wanted${pin.slice};
</#items>
      end
    end
  end
</#list>
endmodule

// Some simulators skip a bind that is in no module. Define this macro, and name the module as a further top.
`ifdef EQUISTIM_BIND_MODULE
module ${p}_bind;
`endif
bind ${uvm.probe.module} ${p}_probe equistim_${p}_probe (
    .clock(${uvm.probe.clock}),
    .row({
<#assign used = watched?has_content?then(watched?last.offset + watched?last.width, 0)>
<#list (used lt 256 * row.chunks)?then(["${256 * row.chunks - used}'(0)"], []) + watched?reverse?map(signal -> (signal.source == "" || signal.loop??)?then("${signal.width}'(0)", signal.source)) as part>
      ${part}<#sep>,</#sep>
</#list>
    })
);
`ifdef EQUISTIM_BIND_MODULE
endmodule
`endif
