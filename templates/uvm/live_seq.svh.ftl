<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
<#assign m = "${p}_moments_pkg">
// Takes over a running simulation: draws a trace from the state that the design is in, plays it, and
// gives the sequencer back. Start it at any moment, beside the random sequences or between them.
class ${p}_live_seq extends ${p}_base_seq;
  `uvm_object_utils(${p}_live_seq)

  // 1 if the driver waits for an active edge before it drives an item, and 0 if not.
  int driver_delay = ${uvm.driver_delay};

  // More options for equistim, as a shell would read them; such as "--cover 'empty'".
  string more_arguments = "";

  // Afterwards: whether a legal trace existed, and was played. If not, try again later.
  bit found = 1'b0;

  function new(string name = "${p}_live_seq");
    super.new(name);
  endfunction

  virtual task body();
    bit done;
    grab();
    attempt(<#if uvm.stand_alone>1'b0<#else>driver_delay == 0</#if>, done);
    if (!done) attempt(1'b0, done);
    ungrab();
  endtask

  local task attempt(bit wary, output bit done);
    ${core}::${p}_live live = new();
    ${p}_uvm_follower follower = new();
    done = 1'b1;
    if (${core}::probes != 1) `uvm_fatal("EQUISTIM", live.probe_problem())
    do @(${core}::settled); while (driver_is_busy());
    live.more_arguments = more_arguments;
    live.plan(driver_delay, follower);
    found = live.found;
    if (live.failed) begin
      `uvm_error("EQUISTIM", live.message)
    end else if (!found) begin
      `uvm_info("EQUISTIM", live.message, UVM_LOW)
      // A driver that drives at once has stood idle, and would play the next item too early to count.
      if (wary && ${m}::late_inputs && ${m}::steady) send_disguised(${core}::present, ${core}::present);
    end else begin
      `uvm_info("EQUISTIM", $sformatf("taking over for %0d cycles", ${core}::CYCLES + 1), UVM_LOW)
      if (wary && ${m}::late_inputs) send_warily(follower, done);
      else send_trace(follower, 1'b0);
    end
  endtask

  // The inputs last changed late in a cycle. A driver may wait for that moment and then drive; or it
  // may drive at once and then wait, so that an item which it got now would be gone by the active
  // edge. So the item starts as the pins are, and becomes the trace's only once the driver has it:
  // the first kind plays it, and the second changes nothing and is then ready for it in time.
  local task send_warily(${p}_uvm_follower follower, output bit done);
    ${p}_row_t inputs = ${core}::input_bits();
    int cycle = 0;
    ${core}::followers.push_back(follower);
    forever begin
      ${p}_row_t pins = ${core}::present;
      ${p}_row_t row = follower.rows[cycle];
      longint edges = ${m}::edges;
      bit played;
      send_disguised(pins, row);
      uvm_wait_for_nba_region();
      ->${m}::look;
      uvm_wait_for_nba_region();
      if (${m}::edges == edges) pins = ${m}::now;
      else pins = ${m}::at_edge;
      played = ((pins ^ row) & inputs) === 0;
      done = played || ${m}::edges == edges;
      if (played) cycle++;
      // An item that changes no pin tells nothing of the driver.
      if (${m}::edges != edges || ((${core}::present ^ row) & inputs) !== 0 || cycle > ${core}::CYCLES) break;
      @(${core}::settled);
    end
    // The driver drove at once and waited for the active edge, so the design has moved on.
    if (!done) void'(${core}::followers.pop_back());
    for (int rest = cycle; done && rest <= ${core}::CYCLES; rest++) begin
      send(follower.rows[rest], follower.known[rest], follower.trace, rest, 1'b0);
    end
  endtask

  local task send_disguised(${p}_row_t at_first, ${p}_row_t row);
    ${uvm.item} item = ${uvm.item}::type_id::create("item");
    start_item(item);
    fill(item, at_first);
    fork
      finish_item(item);
      begin
        @(${m}::midway);
        fill(item, row);
      end
    join
    if (takes_responses) get_response(rsp);
  endtask

  // Whether the driver still has an item of another sequence.
  protected function bit driver_is_busy();
    uvm_sequencer_param_base #(${uvm.item}, ${uvm.item}) typed;
    if (!$cast(typed, get_sequencer())) return 1'b0;
    return typed.get_current_item() != null;
  endfunction
endclass
