import uvm_pkg::*, apb_pkg::*, apb_timer_stim_pkg::*;
class corner_test extends timer_test;
  `uvm_component_utils(corner_test)
  function new(string name, uvm_component parent); super.new(name, parent); endfunction
  virtual task stimulate();
    apb_timer_stim_live_seq corner = new();
    super.stimulate();
    corner.start(agent.sequencer);
  endtask
endclass
