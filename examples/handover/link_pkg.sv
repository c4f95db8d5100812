// A UVM environment for the replay buffer. It knows nothing of equistim.
`timescale 1ns / 1ps

package link_pkg;
  import uvm_pkg::*;
  `include "uvm_macros.svh"

  `include "link_item.svh"
  `include "link_sequencer.svh"
  `include "link_base_seq.svh"
  `include "link_random_seq.svh"
  `include "link_driver.svh"
  `include "link_scoreboard.svh"
  `include "link_test.svh"
endpackage
