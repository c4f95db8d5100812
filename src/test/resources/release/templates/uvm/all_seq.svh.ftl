<#assign p = uvm.prefix>
<#assign restarts = (uvm.stand_alone && design.is_netlist) || (!start.needs_power_up && uvm.ports?filter(port -> port.is_reset && port.field?has_content)?has_content)>
// Plays every stored trace in turn.
class ${p}_all_seq extends ${p}_base_seq;
  `uvm_object_utils(${p}_all_seq)

  function new(string name = "${p}_all_seq");
    super.new(name);
  endfunction

  // Called between two traces, to bring the design back to where it was before the first.
  virtual task reset_design();
<#if restarts>
    // The items at the start of each trace do that here.
<#else>
    `uvm_fatal("EQUISTIM", "no item can reset the design: extend this sequence, and override reset_design()")
</#if>
  endtask

  virtual task body();
    ${p}_core_pkg::${p}_vectors file = new();
    file.open_traces(folder);
    require(file);
    for (longint n = 0; n < file.traces; n++) begin
      longint number = file.next_trace();
      if (n > 0) reset_design();
      send_stored(file, number);
    end
    `uvm_info("EQUISTIM", $sformatf("played %0d trace(s)", file.traces), UVM_LOW)
    file.close();
  endtask
endclass
