// Predicts every read from the transfers alone, and counts a corner of the coverage plan: the
// interrupt is cleared in the very cycle in which the timer expires.
class timer_scoreboard extends uvm_subscriber #(apb_item);
  `uvm_component_utils(timer_scoreboard)

  localparam bit [1:0] KEY = 0, CONTROL = 1, STATUS = 2;

  int transfers = 0;
  int corners = 0;
  local longint cycle = 0;
  local int keys = 0;
  local bit running, irq;
  local bit [3:0] remaining;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  function void reset();
    keys = 0;
    {running, irq, remaining} = '0;
  endfunction

  virtual function void write(apb_item t);
    bit [15:0] expected;
    bit expires;
    while (cycle < t.cycle) tick();
    expected = t.addr == STATUS ? 16'({irq, remaining}) : 16'd0;
    expires = running && remaining == 1;
    tick();
    transfers++;
    if (t.kind == READ) begin
      if (t.data != expected) `uvm_error("TIMER", $sformatf("read 'h%h at %0d, expected 'h%h", t.data, t.addr, expected))
      return;
    end
    if (t.addr == CONTROL && keys == 2) {running, remaining} = t.data[4:0];
    if (t.addr == STATUS) irq = 1'b0;
    if (t.addr == STATUS && expires) corners++;
    if (t.addr == KEY && t.data == 16'hc0de) keys = 1;
    else keys = t.addr == KEY && t.data == 16'hfeed && keys == 1 ? 2 : 0;
  endfunction

  virtual function void report_phase(uvm_phase phase);
    `uvm_info("TIMER", $sformatf("%0d transfers, and the corner was hit %0d time(s)", transfers, corners), UVM_NONE)
  endfunction

  local function void tick();
    if (running) remaining--;
    if (running && remaining == 0) {running, irq} = 2'b01;
    cycle++;
  endfunction
endclass
