<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
// Takes over a running simulation: draws a trace from the state that the design is in, plays it, and
// gives the sequencer back. Start it at any moment, beside the random sequences or between them.
class ${p}_live_seq extends ${p}_base_seq;
  `uvm_object_utils(${p}_live_seq)

  // 1 if the driver waits for an active edge before it drives an item, and 0 if not.
  int driver_delay = ${uvm.driver_delay};

  // More options for equistim, as a shell would read them; such as "--cover 'empty'".
  string more_arguments = "";

  // Afterwards: whether a legal trace existed, and was played. If not, try again later.
  bit found = 1'b0;

  function new(string name = "${p}_live_seq");
    super.new(name);
  endfunction

  virtual task body();
    ${core}::${p}_live live = new();
    ${p}_uvm_follower follower = new();
    grab();
    if (${core}::probes != 1) `uvm_fatal("EQUISTIM", live.probe_problem())
    do @(${core}::settled); while (driver_is_busy());
    live.more_arguments = more_arguments;
    live.plan(driver_delay, follower);
    found = live.found;
    if (live.failed) begin
      `uvm_error("EQUISTIM", live.message)
    end else if (!found) begin
      `uvm_info("EQUISTIM", live.message, UVM_LOW)
    end else begin
      `uvm_info("EQUISTIM", $sformatf("taking over for %0d cycles", ${core}::CYCLES + 1), UVM_LOW)
      send_trace(follower, 1'b0);
    end
    ungrab();
  endtask

  // Whether the driver still has an item of another sequence.
  protected function bit driver_is_busy();
    uvm_sequencer_param_base #(${uvm.item}, ${uvm.item}) typed;
    if (!$cast(typed, get_sequencer())) return 1'b0;
    return typed.get_current_item() != null;
  endfunction
endclass
