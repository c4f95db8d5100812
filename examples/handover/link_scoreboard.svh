// Follows the pins with a queue of the words that are kept.
class link_scoreboard extends uvm_scoreboard;
  `uvm_component_utils(link_scoreboard)

  localparam int CAPACITY = 8;

  virtual link_if pins;
  int cycles = 0;
  int retrains_when_full = 0;
  bit failed = 1'b0;
  local bit [15:0] kept[$];
  local int sent = 0;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual task run_phase(uvm_phase phase);
    while (!failed) begin
      @(posedge pins.clk);
      if (pins.rst_n) begin
        check_cycle();
      end else begin
        kept.delete();
        sent = 0;
      end
    end
  endtask

  local function void check_cycle();
    bit in_flight = sent > 0;
    cycles++;
    if (pins.retrain && kept.size() == CAPACITY) retrains_when_full++;
    if (pins.tx_valid && pins.tx_ready) begin
      if (sent >= kept.size() || pins.tx_data != kept[sent]) complain("the wrong word is sent");
      sent++;
    end
    if (pins.in_valid && pins.in_ready) begin
      if (kept.size() == CAPACITY) complain("a word is accepted with no room for it");
      kept.push_back(pins.in_data);
    end
    if (in_flight && pins.ack) begin
      void'(kept.pop_front());
      sent--;
    end
    if (in_flight && pins.nak) sent = 0;
  endfunction

  local function void complain(string what);
    failed = 1'b1;
    `uvm_error("SCOREBOARD", $sformatf("cycle %0d: %s", cycles, what))
  endfunction
endclass
