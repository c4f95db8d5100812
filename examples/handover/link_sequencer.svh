class link_sequencer extends uvm_sequencer #(link_item);
  `uvm_component_utils(link_sequencer)

  // Set by the driver: the last word was refused, so the next item must offer one again.
  bit stalled = 1'b0;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction
endclass
