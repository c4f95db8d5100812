// Random transfers after a reset.
class timer_test extends uvm_test;
  `uvm_component_utils(timer_test)

  apb_agent agent;
  timer_scoreboard scoreboard;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual function void build_phase(uvm_phase phase);
    agent = apb_agent::type_id::create("agent", this);
    scoreboard = timer_scoreboard::type_id::create("scoreboard", this);
  endfunction

  virtual function void connect_phase(uvm_phase phase);
    agent.monitor.transfers.connect(scoreboard.analysis_export);
  endfunction

  virtual task run_phase(uvm_phase phase);
    phase.raise_objection(this);
    reset();
    stimulate();
    repeat (2) @(agent.driver.apb.watched);
    phase.drop_objection(this);
  endtask

  task reset();
    virtual apb_if apb = agent.driver.apb;
    @(negedge apb.pclk) apb.presetn = 1'b0;
    scoreboard.reset();
    repeat (2) @(negedge apb.pclk);
    apb.presetn = 1'b1;
  endtask

  virtual task stimulate();
    apb_random_seq traffic = apb_random_seq::type_id::create("traffic");
    traffic.start(agent.sequencer);
  endtask
endclass
