// Plain constrained-random traffic, until the scoreboard fails or +cycles=<n> have passed.
// +least_load, +least_errors and +most_errors turn it into a directed-random test.
class link_test extends uvm_test;
  `uvm_component_utils(link_test)

  virtual link_if pins;
  link_sequencer sequencer;
  link_driver driver;
  link_scoreboard scoreboard;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual function void build_phase(uvm_phase phase);
    sequencer = link_sequencer::type_id::create("sequencer", this);
    driver = link_driver::type_id::create("driver", this);
    scoreboard = link_scoreboard::type_id::create("scoreboard", this);
    if (!uvm_config_db #(virtual link_if)::get(this, "", "pins", pins)) `uvm_fatal("LINK", "no interface")
  endfunction

  virtual function void connect_phase(uvm_phase phase);
    driver.seq_item_port.connect(sequencer.seq_item_export);
    driver.sequencer = sequencer;
    driver.pins = pins;
    scoreboard.pins = pins;
  endfunction

  virtual task run_phase(uvm_phase phase);
    int most_cycles = 1000000;
    void'($value$plusargs("cycles=%d", most_cycles));
    phase.raise_objection(this);
    @(posedge pins.rst_n);
    fork
      stimulate();
    join_none
    while (!scoreboard.failed && scoreboard.cycles < most_cycles) @(negedge pins.clk);
    `uvm_info("LINK", $sformatf("RESULT %s after %0d cycles, with %0d retrains when full",
                                scoreboard.failed ? "failed" : "passed", scoreboard.cycles,
                                scoreboard.retrains_when_full), UVM_NONE)
    phase.drop_objection(this);
  endtask

  virtual task stimulate();
    link_random_seq traffic = link_random_seq::type_id::create("traffic");
    int unsigned percent;
    if ($value$plusargs("least_load=%d", percent)) traffic.least_load = percent;
    if ($value$plusargs("least_errors=%d", percent)) traffic.least_errors = percent;
    if ($value$plusargs("most_errors=%d", percent)) traffic.most_errors = percent;
    traffic.start(sequencer);
  endtask
endclass
