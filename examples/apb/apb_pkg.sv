// An ordinary bench for the timer of examples/bus. It knows nothing of equistim.
`timescale 1ns / 1ps

package apb_pkg;
  import uvm_pkg::*;
  `include "uvm_macros.svh"

  `include "apb_agent.svh"
  `include "timer_scoreboard.svh"
  `include "timer_test.svh"
endpackage
