<#assign p = uvm.prefix>
<#if start.needs_power_up>
// Plays one trace, +equistim_trace=<i> or a random one: no reset restores the design for a second.
<#else>
// Plays every trace, or with +equistim_trace=<i> that one.
</#if>
class ${p}_test extends uvm_test;
  `uvm_component_utils(${p}_test)

  uvm_sequencer #(${p}_item) sequencer;
  ${p}_driver driver;
  ${p}_monitor monitor;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual function void build_phase(uvm_phase phase);
    super.build_phase(phase);
    sequencer = uvm_sequencer #(${p}_item)::type_id::create("sequencer", this);
    driver = ${p}_driver::type_id::create("driver", this);
    monitor = ${p}_monitor::type_id::create("monitor", this);
    if (!uvm_config_db #(virtual ${p}_if)::get(this, "", "pins", driver.pins)) `uvm_fatal("EQUISTIM", "nothing set the interface 'pins'")
    monitor.pins = driver.pins;
  endfunction

  virtual function void connect_phase(uvm_phase phase);
    driver.seq_item_port.connect(sequencer.seq_item_export);
  endfunction

  virtual task run_phase(uvm_phase phase);
    ${p}_base_seq traces;
    if (${start.needs_power_up?then("1'b1", "$test$plusargs(\"equistim_trace=\")")}) traces = ${p}_trace_seq::type_id::create("traces");
    else traces = ${p}_all_seq::type_id::create("traces");
    phase.raise_objection(this);
    traces.start(sequencer);
    phase.drop_objection(this);
  endtask

  virtual function void report_phase(uvm_phase phase);
    uvm_report_server server = uvm_report_server::get_server();
    if (server.get_severity_count(UVM_ERROR) == 0 && monitor.compared > 0) begin
      `uvm_info("EQUISTIM", $sformatf("EQUISTIM PASS %0d cycle(s) compared", monitor.compared), UVM_NONE)
    end else begin
      `uvm_info("EQUISTIM", "EQUISTIM FAIL", UVM_NONE)
      $fatal(1);
    end
  endfunction
endclass
