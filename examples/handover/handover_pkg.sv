// All that is added to the environment for hand-over.
`timescale 1ns / 1ps

package handover_pkg;
  import uvm_pkg::*;
  import link_pkg::*;
  import replay_buffer_stim_pkg::*;
  `include "uvm_macros.svh"

  // The same random traffic, from which equistim takes over after every 100 cycles.
  class handover_test extends link_test;
    `uvm_component_utils(handover_test)

    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction

    virtual task run_phase(uvm_phase phase);
      fork
        forever begin
          replay_buffer_stim_live_seq corner = replay_buffer_stim_live_seq::type_id::create("corner");
          repeat (100) @(posedge pins.clk);
          corner.start(sequencer);
        end
      join_none
      super.run_phase(phase);
    endtask
  endclass
endpackage
