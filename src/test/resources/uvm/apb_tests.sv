// Further tests and drivers for the bench of examples/apb, and the test of three_agents.sv.
`timescale 1ns / 1ps

package apb_tests;
  import uvm_pkg::*;
  import apb_pkg::*;
  `include "uvm_macros.svh"

  // +sooner, +later, +slow or +lingering make it depart from the model.
  class odd_driver extends apb_driver;
    `uvm_component_utils(odd_driver)
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction
    virtual task drive(apb_item item);
      if (!$test$plusargs("sooner")) @(apb.driven);
      if ($test$plusargs("later")) repeat (2) @(apb.driven);
      apb.driven.psel <= 1'b1;
      apb.driven.pwrite <= item.kind == WRITE;
      apb.driven.paddr <= item.addr;
      apb.driven.pwdata <= item.data;
      @(apb.driven);
      apb.driven.penable <= 1'b1;
      do @(apb.driven); while (!apb.driven.pready);
      if ($test$plusargs("lingering")) @(apb.driven);
      apb.driven.psel <= 1'b0;
      apb.driven.penable <= 1'b0;
      if ($test$plusargs("slow")) repeat (3) @(apb.driven);
    endtask
  endclass

  class all_by_driver extends apb_timer_stim_pkg::apb_timer_stim_all_seq;
    timer_test test;
    virtual task reset_design();
      test.reset();
    endtask
  endclass

  class all_by_pins extends pins_pkg::pins_all_seq;
    timer_test test;
    virtual task reset_design();
      test.reset();
    endtask
  endclass

  // +all, +late or +live; each through the driver, or with +pins through the pins.
  class scripted_test extends timer_test;
    `uvm_component_utils(scripted_test)
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction

    virtual function void build_phase(uvm_phase phase);
      if ($test$plusargs("odd")) apb_driver::type_id::set_type_override(odd_driver::get_type());
      super.build_phase(phase);
    endfunction

    virtual task stimulate();
      all_by_driver by_driver = new();
      all_by_pins by_pins = new();
      by_driver.test = this;
      by_pins.test = this;
      if ($test$plusargs("live")) begin
        fork
          super.stimulate();
          for (int n = 0; n < 2; n++) hand_over(n);
        join
      end else if ($test$plusargs("pins")) begin
        by_pins.start(null);
      end else if ($test$plusargs("all")) begin
        by_driver.start(agent.sequencer);
      end else begin
        apb_timer_stim_pkg::apb_timer_stim_trace_seq one = new();
        one.trace = 3;
        if ($test$plusargs("unlocked")) unlock();
        one.start(agent.sequencer);
      end
    endtask

    // In the midst of random traffic, and at any time within a cycle.
    task hand_over(int n);
      apb_timer_stim_pkg::apb_timer_stim_live_seq by_driver = new();
      pins_pkg::pins_live_seq by_pins = new();
      int earlier = scoreboard.corners;
      #(403 + 14 * n);
      if ($test$plusargs("pins")) by_pins.start(null);
      else by_driver.start(agent.sequencer);
      repeat (2) @(agent.driver.apb.watched);
      $display("LIVE %0d found=%0d reached=%0d", n, by_pins.found || by_driver.found, scoreboard.corners > earlier);
    endtask

    task unlock();
      apb_item key = new();
      key.kind = WRITE;
      key.data = 16'hc0de;
      agent.sequencer.execute_item(key);
    endtask
  endclass

  // A stored trace from reset, and then a hand-over from random traffic on all three buses.
  class three_test extends uvm_test;
    `uvm_component_utils(three_test)
    uvm_sequencer #(three_pkg::three_item) sequencers[3];
    three_pkg::three_driver drivers[3];

    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction

    virtual function void build_phase(uvm_phase phase);
      foreach (drivers[i]) begin
        sequencers[i] = new($sformatf("sequencer%0d", i), this);
        drivers[i] = new($sformatf("driver%0d", i), this);
        drivers[i].bus = i;
      end
    endfunction

    virtual function void connect_phase(uvm_phase phase);
      foreach (drivers[i]) drivers[i].seq_item_port.connect(sequencers[i].seq_item_export);
    endfunction

    virtual task run_phase(uvm_phase phase);
      trio_pkg::trio_trace_seq stored = new();
      trio_pkg::trio_live_seq live = new();
      three_pkg::three_random_seq stream = new(), wishbone = new(), axi = new();
      int earlier;
      phase.raise_objection(this);
      stored.start(null);
      $display("STORED followed=%0d reached=%0d", stored.followed, three_pkg::corners > 0);
      @(three_pkg::pins.cb);
      fork
        stream.start(sequencers[0]);
        wishbone.start(sequencers[1]);
        axi.start(sequencers[2]);
      join_none
      #333 earlier = three_pkg::corners;
      live.start(null);
      $display("LIVE followed=%0d reached=%0d", live.found && live.followed, three_pkg::corners > earlier);
      phase.drop_objection(this);
    endtask
  endclass
endpackage

// A build takes minutes, so one holds both benches. +UVM_TESTNAME chooses.
module three_top;
  logic clk = 1'b0;
  always #5 clk = !clk;

  three_if b (clk);
  three_buses dut (
      clk, b.rst, b.in_valid, b.in_ready, b.in_data, b.wb_cyc, b.wb_stb, b.wb_we, b.wb_adr, b.wb_dat_i, b.wb_dat_o,
      b.wb_ack, b.s_awvalid, b.s_wvalid, b.s_bready, b.s_arvalid, b.s_rready, b.s_awaddr, b.s_araddr, b.s_wdata,
      b.s_awready, b.s_wready, b.s_bvalid, b.s_arready, b.s_rvalid, b.s_rdata
  );

  always @(negedge clk) if (dut.step == 3) three_pkg::corners++;

  initial begin
    three_pkg::pins = b;
    #22 b.rst = 1'b0;
  end
endmodule

module both_tops;
  timer_top timer ();
  three_top three ();
endmodule
