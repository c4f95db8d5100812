// Further tests and drivers for the environment of examples/handover.
`timescale 1ns / 1ps

package more_tests;
  import uvm_pkg::*;
  import link_pkg::*;
  import replay_buffer_stim_pkg::*;
  `include "uvm_macros.svh"

  bit at_corner;

  // The usual driver behind a clocking block: it waits for the active edge, and drives just after it.
  class late_driver extends link_driver;
    `uvm_component_utils(late_driver)
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction
    virtual task drive(link_item item);
      @(posedge pins.clk);
      #1 apply(item);
    endtask
  endclass

  // Drives at once, and then waits for the inactive edge. Only there may an item change the pins.
  class eager_driver extends link_driver;
    `uvm_component_utils(eager_driver)
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction
    virtual task drive(link_item item);
      logic [15:0] data = pins.in_data;
      apply(item);
      if (pins.clk && pins.in_data !== data && $time > 50) `uvm_error("EAGER", "an item came too soon")
      @(negedge pins.clk);
    endtask
  endclass

  // Waits for the inactive edge, and drives. It is done when the one above is.
  class falling_driver extends link_driver;
    `uvm_component_utils(falling_driver)
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction
    virtual task drive(link_item item);
      @(negedge pins.clk);
      apply(item);
    endtask
  endclass

  // Idles for one cycle before its sixth item.
  class gappy_driver extends link_driver;
    `uvm_component_utils(gappy_driver)
    int items = 0;
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction
    virtual task drive(link_item item);
      if (++items == 6) @(posedge pins.clk);
      super.drive(item);
    endtask
  endclass

  // Goes on past the planted bug, and only counts how often the corner comes up.
  class corner_counter extends link_scoreboard;
    `uvm_component_utils(corner_counter)
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction
    virtual task run_phase(uvm_phase phase);
      forever begin
        @(posedge pins.clk);
        cycles++;
        if (at_corner) retrains_when_full++;
      end
    endtask
  endclass

  class resetting_seq extends replay_buffer_stim_all_seq;
    `uvm_object_utils(resetting_seq)
    virtual link_if pins;
    function new(string name = "resetting_seq");
      super.new(name);
    endfunction
    virtual task reset_design();
      @(negedge pins.clk) pins.rst_n = 1'b0;
      @(posedge pins.clk) #1 pins.rst_n = 1'b1;
    endtask
  endclass

  // +mode=one, all or live; +driver=late, eager, falling or gappy.
  class scripted_test extends link_test;
    `uvm_component_utils(scripted_test)
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction

    virtual function void build_phase(uvm_phase phase);
      if ($test$plusargs("driver=late")) link_driver::type_id::set_type_override(late_driver::get_type());
      if ($test$plusargs("driver=gappy")) link_driver::type_id::set_type_override(gappy_driver::get_type());
      if ($test$plusargs("driver=eager")) link_driver::type_id::set_type_override(eager_driver::get_type());
      if ($test$plusargs("driver=falling")) link_driver::type_id::set_type_override(falling_driver::get_type());
      link_scoreboard::type_id::set_type_override(corner_counter::get_type());
      super.build_phase(phase);
    endfunction

    virtual task stimulate();
      if ($test$plusargs("mode=one")) begin
        replay_buffer_stim_trace_seq one = replay_buffer_stim_trace_seq::type_id::create("one");
        one.start(sequencer);
      end else if ($test$plusargs("mode=all")) begin
        resetting_seq all = resetting_seq::type_id::create("all");
        all.pins = pins;
        all.start(sequencer);
      end else begin
        fork
          hand_over_three_times();
        join_none
        super.stimulate();
      end
    endtask

    task hand_over_three_times();
      for (int n = 0; n < 3; n++) begin
        replay_buffer_stim_live_seq live = replay_buffer_stim_live_seq::type_id::create("live");
        int earlier;
        repeat (40) @(posedge pins.clk);
        #(3 * n);
        earlier = scoreboard.retrains_when_full;
        void'($value$plusargs("delay=%d", live.driver_delay));
        if (n == 1) live.more_arguments = "--cover 'retrain ##1 retrain'";
        live.start(sequencer);
        repeat (2) @(posedge pins.clk);
        $display("LIVE %0d found=%0d reached=%0d data=%0d", n, live.found, scoreboard.retrains_when_full > earlier, pins.in_data);
      end
    endtask
  endclass
endpackage

// Tells the tests when the design is in the corner, from its own registers.
module corner_watch (input logic clk, retrain, input logic [3:0] head, tail);
  always @(negedge clk) more_tests::at_corner = retrain && head - tail == 4'd8;
endmodule

bind replay_buffer corner_watch watch (.*);

// A build takes minutes, so one holds both this environment and a generated one. +UVM_TESTNAME chooses.
module both_tops;
  link_top #(.RUNS_TEST(1'b0)) link ();
  equistim_uvm_top stand_alone ();
endmodule
