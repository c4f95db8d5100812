typedef enum bit {READ, WRITE} apb_kind_e;

// One transfer.
class apb_item extends uvm_sequence_item;
  `uvm_object_utils(apb_item)

  rand apb_kind_e kind;
  rand bit [1:0] addr;
  rand bit [15:0] data;
  longint cycle;  // in which the monitor saw it end

  function new(string name = "apb_item");
    super.new(name);
  endfunction
endclass

// Waits for a clock edge before each transfer, so there is an idle cycle between two.
class apb_driver extends uvm_driver #(apb_item);
  `uvm_component_utils(apb_driver)

  virtual apb_if apb;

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

  virtual task drive(apb_item item);
    @(apb.driven);
    apb.driven.psel <= 1'b1;
    apb.driven.pwrite <= item.kind == WRITE;
    apb.driven.paddr <= item.addr;
    if (item.kind == WRITE) apb.driven.pwdata <= item.data;
    @(apb.driven);
    apb.driven.penable <= 1'b1;
    do @(apb.driven); while (!apb.driven.pready);
    if (item.kind == READ) item.data = apb.driven.prdata;
    apb.driven.psel <= 1'b0;
    apb.driven.penable <= 1'b0;
  endtask
endclass

// Publishes each transfer, and complains of one that lacks its setup cycle or is broken off.
class apb_monitor extends uvm_monitor;
  `uvm_component_utils(apb_monitor)

  virtual apb_if apb;
  uvm_analysis_port #(apb_item) transfers = new("transfers", this);

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual task run_phase(uvm_phase phase);
    bit open = 1'b0;
    for (longint cycle = 0;; cycle++) begin
      @(apb.watched);
      if (open != (apb.watched.psel && apb.watched.penable)) `uvm_error("APB", "a transfer breaks the protocol")
      open = apb.watched.psel && !(apb.watched.penable && apb.watched.pready);
      if (apb.watched.psel && !open) begin
        apb_item item = apb_item::type_id::create("item");
        item.kind = apb.watched.pwrite ? WRITE : READ;
        item.addr = apb.watched.paddr;
        item.data = apb.watched.pwrite ? apb.watched.pwdata : apb.watched.prdata;
        item.cycle = cycle;
        transfers.write(item);
      end
    end
  endtask
endclass

class apb_agent extends uvm_agent;
  `uvm_component_utils(apb_agent)

  uvm_sequencer #(apb_item) sequencer;
  apb_driver driver;
  apb_monitor monitor;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual function void build_phase(uvm_phase phase);
    sequencer = uvm_sequencer #(apb_item)::type_id::create("sequencer", this);
    driver = apb_driver::type_id::create("driver", this);
    monitor = apb_monitor::type_id::create("monitor", this);
    if (!uvm_config_db #(virtual apb_if)::get(this, "", "apb", driver.apb)) `uvm_fatal("APB", "no interface")
    monitor.apb = driver.apb;
  endfunction

  virtual function void connect_phase(uvm_phase phase);
    driver.seq_item_port.connect(sequencer.seq_item_export);
  endfunction
endclass

// It uses $urandom, so the example needs no solver for Verilator's randomize().
class apb_random_seq extends uvm_sequence #(apb_item);
  `uvm_object_utils(apb_random_seq)

  int transfers = 200;

  function new(string name = "apb_random_seq");
    super.new(name);
  endfunction

  virtual task body();
    repeat (transfers) begin
      req = apb_item::type_id::create("req");
      start_item(req);
      req.kind = $urandom_range(1) == 1 ? WRITE : READ;
      req.addr = 2'($urandom);
      req.data = 16'($urandom);
      finish_item(req);
    end
  endtask
endclass
