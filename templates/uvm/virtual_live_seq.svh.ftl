<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
<#assign drivers = uvm.agents?has_content>
// Takes over a running simulation: waits for idle buses, draws a trace from the state that the design
// is in, plays it, and gives the sequencers back. Start it at any moment, beside the random sequences.
class ${p}_live_seq extends ${p}_base_seq;
  `uvm_object_utils(${p}_live_seq)

  // More options for equistim, as a shell would read them; such as "--cover 'empty'".
  string more_arguments = "";

  // Afterwards: whether a legal trace existed, and was played. If not, try again later.
  bit found = 1'b0;

  function new(string name = "${p}_live_seq");
    super.new(name);
  endfunction

  virtual task body();
    ${drivers?then("${p}_scripted_live", "${core}::${p}_live")} live = new();
    ${p}_referee referee = new();
    take_over();
    referee.trace = new();
    live.more_arguments = more_arguments;
    live.plan(-1, referee.trace);
    found = live.found;
    if (live.failed) begin
      `uvm_error("EQUISTIM", live.message)
    end else if (!found) begin
      `uvm_info("EQUISTIM", live.message, UVM_LOW)
    end else begin
<#if drivers>
      referee.script = live.script;
      if (live.script.acts.size() <= ${core}::CYCLES) `uvm_fatal("EQUISTIM", {"the trace came without its items. ", live.script.problem})
</#if>
      `uvm_info("EQUISTIM", $sformatf("taking over for %0d cycles", ${core}::CYCLES + 1), UVM_LOW)
      play(referee, 0);
    end
    if (!found) let_go();
  endtask
endclass
