<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
<#assign m = "${p}_moments_pkg">
// Compares every cycle that the probe sees with the trace, and explains the first that differs.
class ${p}_referee;
  ${core}::${p}_follower trace;
  longint origin;  // the number of edges before cycle 0
  bit failed = 1'b0;
  local ${p}_row_t seen[int];
  local ${p}_row_t inputs, registers;
<#if uvm.agents?has_content>
  ${p}_script script;
  ${p}_agent agents[$];
  local string loose = "";  // advice on a payload that differed while it was not in use

  // How long to wait for a driver that is late.
  localparam int PATIENCE = 64;
</#if>

  // Returns after the last edge of the trace, or once it has complained.
  task follow(int first);
    inputs = ${core}::input_bits();
<#list uvm.unchecked as port>
    inputs${port.slice} = '0;  // nothing reads it
</#list>
    registers = ${core}::register_bits();
    for (int cycle = first; cycle <= ${core}::CYCLES && !failed; cycle++) begin
      string complaint;
      watch(cycle);
      judge(cycle, first, complaint);
      failed = complaint != "";
      if (failed) `uvm_error("EQUISTIM", $sformatf("trace %0d cycle %0d %s", trace.trace, cycle, complaint))
    end
  endtask

  local task watch(int cycle);
    if (seen.exists(cycle)) return;
    ${m}::wait_for_edge(origin + cycle + 1);
    seen[cycle] = ${core}::history[$];
  endtask

  local task judge(int cycle, int first, output string complaint);
    ${p}_row_t wanted = trace.rows[cycle];
    ${p}_row_t found = seen[cycle];
    ${p}_row_t others = inputs;
    ${p}_row_t wrong = ${core}::differences(found, wanted, registers & trace.known[cycle]);
    string advice = "has it changed since the code was generated?";
    complaint = "";
    if (wrong !== 0) begin
<#if uvm.agents?has_content>
      if (loose != "") advice = loose;
</#if>
      if (cycle == first) advice = "it was not in the trace's first state. Start a stored trace during or right after a reset, or use the live sequence";
      complaint = {${core}::describe(found, wanted, wrong), "; the design has left the trace: ", advice};
      return;
    end
<#if uvm.agents?has_content>
    foreach (agents[a]) begin
      ${p}_agent agent = agents[a];
      if (!agrees(agent, cycle, cycle)) begin
        explain(agent, cycle, complaint);
        return;
      end
      note_loose(agent, cycle);
      others &= ~agent.pins(0, 1'b1);
    end
    advice = "no driver has this pin, and the bench does not keep it as the constraints say";
<#else>
    advice = "something else writes this pin. Name every sequencer in --uvm-sequencer; a driver that writes without an item needs --driver";
</#if>
    wrong = (found ^ wanted) & others;
    if (wrong !== 0) complaint = {${core}::describe(found, wanted, wrong), "; ", advice};
  endtask
<#if uvm.agents?has_content>

  // Whether the driver's pins were in one cycle as the model's are in another.
  local function bit agrees(${p}_agent agent, int real_cycle, int model_cycle);
    return ((seen[real_cycle] ^ trace.rows[model_cycle]) & agent.pins(script.acts[model_cycle], 1'b0) & inputs) === 0;
  endfunction

  local function bit starts(${p}_agent agent, int cycle);
    ${p}_acts_t acts = script.acts[cycle];
    return acts[agent.start_bit];
  endfunction

  local function bit is_active(${p}_agent agent, int cycle);
    ${p}_acts_t acts;
    if (cycle < 0 || cycle > ${core}::CYCLES) return 1'b0;
    acts = script.acts[cycle];
    return acts[agent.start_bit] || acts[agent.busy_bit];
  endfunction

  local function void note_loose(${p}_agent agent, int cycle);
    ${p}_row_t wrong = (seen[cycle] ^ trace.rows[cycle]) & agent.payload() & inputs;
    if (wrong === 0) return;
    loose = $sformatf("in cycle %0d, while it was not in use, %s. If the design reads it then, and your driver %s, give rest=%s in the --driver of %s",
                      cycle, ${core}::describe(seen[cycle], trace.rows[cycle], wrong),
                      agent.zeroes ? "leaves it as it was" : "clears it", agent.zeroes ? "hold" : "zero", agent.name);
  endfunction

  local task explain(${p}_agent agent, int cycle, output string complaint);
    string options;
    fit_end(agent, cycle, options);
    if (options == "") fit_start(agent, cycle, options);
    complaint = {"the driver of ", agent.name, " departs from its model"};
    for (int shown = cycle - 2; shown <= cycle + 2 && shown <= ${core}::CYCLES; shown++) begin
      if (seen.exists(shown)) begin
        complaint = {complaint, $sformatf("\n  cycle %0d  model:%s  driver:%s", shown, agent.show(trace.rows[shown]), agent.show(seen[shown]))};
      end
    end
    if (options == "") complaint = {complaint, "\n  no option fits: check --uvm-map and --uvm-moment, or write a model of your own"};
    else complaint = {complaint, "\n  this would fit its --driver:", options};
  endtask

  // An item that stays on the pins for longer than in the model, or leaves them sooner.
  local task fit_end(${p}_agent agent, int cycle, output string options);
    ${p}_row_t strobes = agent.pins(0, 1'b1) & ~agent.payload() & inputs;
    int more = 0;
    options = "";
    if (!seen.exists(cycle - 1) || !is_active(agent, cycle - 1)) return;
    if (!is_active(agent, cycle) || starts(agent, cycle)) begin
      // It is no longer than the model's if the strobes stay for the sake of the next item.
      while (more < PATIENCE && agrees(agent, cycle + more, cycle - 1)) begin
        more++;
        watch(cycle + more);
      end
      if (more > 0 && more < PATIENCE) options = $sformatf(" linger=%0d", agent.linger + more);
    end else if (((seen[cycle] ^ trace.rows[cycle]) & strobes) !== 0) begin
      while (is_active(agent, cycle + more) && !starts(agent, cycle + more)) more++;
      if (more <= agent.linger) options = $sformatf(" linger=%0d", agent.linger - more);
    end
  endtask

  // An item that the driver takes late, or shows sooner or later after it has taken it.
  local task fit_start(${p}_agent agent, int cycle, output string options);
    int start = cycle;
    int shown = cycle;
    int ended;
    options = "";
    while (start <= ${core}::CYCLES && start <= cycle + agent.lead && !starts(agent, start)) start++;
    if (start > ${core}::CYCLES || start > cycle + agent.lead) return;
    while (shown < cycle + PATIENCE && !agrees(agent, shown, start)) begin
      shown++;
      watch(shown);
    end
    // The sequence notes when the driver took the item only once that is done with it.
    for (int n = shown + 1; n < cycle + PATIENCE && !agent.taken.exists(start); n++) watch(n);
    if (!agrees(agent, shown, start) || !agent.taken.exists(start) || shown < agent.taken[start]) return;
    ended = start - 1;
    while (ended >= 0 && !is_active(agent, ended)) ended--;
    if (shown - agent.taken[start] != agent.lead) options = $sformatf(" before=%0d", shown - agent.taken[start]);
    if (agent.taken[start] <= start - agent.lead) return;
    if (ended < 0) options = {options, $sformatf(" startup=%0d", agent.taken[start])};
    else options = {options, $sformatf(" after=%0d", agent.taken[start] - ended - 1)};
  endtask
</#if>
endclass
