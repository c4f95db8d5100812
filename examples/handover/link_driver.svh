// Applies one item in each clock cycle.
class link_driver extends uvm_driver #(link_item);
  `uvm_component_utils(link_driver)

  virtual link_if pins;
  link_sequencer sequencer;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual task run_phase(uvm_phase phase);
    forever begin
      seq_item_port.get_next_item(req);
      drive(req);
      seq_item_port.item_done();
    end
  endtask

  virtual task drive(link_item item);
    @(negedge pins.clk);
    apply(item);
    @(posedge pins.clk);
  endtask

  function void apply(link_item item);
    pins.in_valid = item.valid;
    pins.in_data = item.data;
    pins.tx_ready = item.tx_ready;
    pins.ack = item.ack;
    pins.nak = item.nak;
    sequencer.stalled = item.valid && !pins.in_ready;
  endfunction
endclass
