// Endless legal traffic. Every 50 cycles it picks new rates, in percent, within these bounds.
// It uses $urandom_range for its distributions: Verilator's randomize() calls an external solver,
// which would make this baseline far slower than it has to be.
class link_random_seq extends link_base_seq;
  `uvm_object_utils(link_random_seq)

  int unsigned least_load = 20, most_load = 100;
  int unsigned least_errors = 0, most_errors = 15;

  function new(string name = "link_random_seq");
    super.new(name);
  endfunction

  virtual task body();
    forever begin
      int unsigned offers = $urandom_range(most_load, least_load);
      int unsigned ready = $urandom_range(100, 30);
      int unsigned answers = $urandom_range(80, 20);
      int unsigned errors = $urandom_range(most_errors, least_errors);
      repeat (50) begin
        bit answered = chance(answers);
        req = link_item::type_id::create("req");
        start_item(req);
        req.valid = chance(offers) || p_sequencer.stalled;
        req.data = 16'($urandom);
        req.tx_ready = chance(ready);
        req.nak = answered && chance(errors);
        req.ack = answered && !req.nak;
        finish_item(req);
      end
    end
  endtask

  local function bit chance(int unsigned percent);
    return $urandom_range(99) < percent;
  endfunction
endclass
