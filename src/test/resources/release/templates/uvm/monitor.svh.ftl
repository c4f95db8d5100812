<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
// Compares the outputs with those that the trace expects. The probe does so for the registers.
class ${p}_monitor extends uvm_monitor;
  `uvm_component_utils(${p}_monitor)

  virtual ${p}_if pins;
  longint compared = 0;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual task run_phase(uvm_phase phase);
    ${p}_row_t outputs = ${core}::output_bits();
    ${p}_row_t tolerant = ${core}::tolerant_bits();
    longint failed_trace = -1;
    forever begin
      @(posedge pins.sample);
      if (pins.cycle >= 0 && pins.trace != failed_trace) begin
        ${p}_row_t wrong = (pins.seen ^ pins.drive) & outputs & pins.known & ~tolerant;
        wrong |= ${core}::differences(pins.seen, pins.drive, outputs & pins.known);
        compared++;
        if (wrong !== 0) begin
          failed_trace = pins.trace;
          `uvm_error("EQUISTIM", $sformatf("trace %0d cycle %0d %s", pins.trace, pins.cycle, ${core}::describe(pins.seen, pins.drive, wrong)))
        end
      end
    end
  endtask
endclass
