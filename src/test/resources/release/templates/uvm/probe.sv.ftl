<#assign p = uvm.prefix>
<#assign watched = design.inputs + design.resets + design.registers>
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

  always @(${design.clock.rising?then("posedge", "negedge")} clock) begin
    if (chosen) begin
      ${p}_core_pkg::note_edge(row);
      if (last_edge >= 0 && (period == 0 || $realtime - last_edge < period)) period = $realtime - last_edge;
      last_edge = $realtime;
      if (period > 0) begin
        // verilator lint_off ZERODLY
        #(period / 4);
        // verilator lint_on ZERODLY
        ${p}_core_pkg::note_settled(row);
      end
    end
  end
endmodule

bind ${design.id} ${p}_probe equistim_${p}_probe (
    .clock(${design.clock.is_port?then(design.clock.id, "1'b0")}),
    .row({
<#assign used = watched?has_content?then(watched?last.offset + watched?last.width, 0)>
<#list (used lt 256 * row.chunks)?then(["${256 * row.chunks - used}'b0"], []) + watched?reverse?map(signal -> signal.addressable?then(signal.id, "${signal.width}'b0")) as part>
      ${part}<#sep>,</#sep>
</#list>
    })
);
