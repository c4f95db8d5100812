<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
<#assign m = "${p}_moments_pkg">
<#assign drivers = uvm.agents?has_content>
<#assign senders = uvm.agents?filter(agent -> agent.takes_items)>
<#if drivers>
`include "${p}_script.svh"
`include "${p}_agents.svh"
</#if>
`include "${p}_referee.svh"

// What the sequences share: they take over the sequencers, and play a trace through ${drivers?then("their drivers", "the pins")}.
class ${p}_base_seq extends uvm_sequence;
  `uvm_object_utils(${p}_base_seq)

  // Where the data files are; +equistim_dir=<folder> overrides it.
  string folder = ${uvm.folder};

  // <#if drivers>One for each driver that takes items, in their order<#else>Those whose drivers could write the pins</#if>. If this is left empty, they are
  // those of --uvm-sequencer, or else the one that the sequence is started on.
  uvm_sequencer_base sequencers[$];
<#if !drivers>

  // For so many cycles after the grab and the reset, the buses must be idle. It lets the drivers finish.
  int idle_cycles = 4;
</#if>

  // Afterwards: whether the design followed every trace that was played.
  bit followed = 1'b1;
<#if !uniform>

  local bit told = 1'b0;
</#if>

  function new(string name = "${p}_base_seq");
    super.new(name);
    void'($value$plusargs("equistim_dir=%s", folder));
  endfunction

  // Plays the trace at which the file stands.
  protected task send_stored(${core}::${p}_vectors file, longint trace_number);
    ${p}_referee referee = new();
<#if !uniform>
    if (!told) `uvm_info("EQUISTIM", "these traces come from a search, and are not uniform", UVM_NONE)
    told = 1'b1;
</#if>
    referee.trace = new();
    referee.trace.trace = trace_number;
    referee.trace.load(file);
    require(file);
<#if drivers>
    referee.script = new();
    referee.script.load(folder, trace_number);
    if (referee.script.problem != "") `uvm_fatal("EQUISTIM", referee.script.problem)
</#if>
    take_over();
<#if drivers>
<#assign startup = senders?has_content?then(senders?map(agent -> agent.startup)?min, 1)>
    // No item is due in the first cycles after a reset, so those that have passed are the trace's.
    play(referee, ${m}::since_reset < ${[startup, cycles]?min} ? int'(${m}::since_reset) : ${[startup, cycles]?min});
<#else>
    play(referee, 0);
</#if>
  endtask

  protected function void require(${core}::${p}_vectors file);
    if (file.problem != "") `uvm_fatal("EQUISTIM", file.problem)
  endfunction

  // Grabs the sequencers, and returns at the bench's moment of a cycle in which their drivers rest.
  protected task take_over();
    longint grabbed, from;
    find_sequencers();
    foreach (sequencers[i]) grab(sequencers[i]);
    uvm_wait_for_nba_region();
    if (${core}::probes == 0) `uvm_fatal("EQUISTIM", ${m}::no_probe())
    if (${core}::probes > 1) `uvm_fatal("EQUISTIM", "the design has several instances; give +equistim_instance=<path>")
    grabbed = ${m}::edges;
    from = grabbed;
    forever begin
      ${m}::wait_for_moment_after(from + 1);
      from = ${m}::edges;
<#if drivers>
      if (${m}::since_reset > 0 && from - grabbed >= ${uvm.agents?map(agent -> agent.before)?max} && have_rested(${uvm.agents?map(agent -> agent.before + agent.after)?max + 1}) && !has_item()) return;
<#else>
      ->${m}::look;
      uvm_wait_for_nba_region();
      if (!${core}::in_reset(${m}::now) && ${m}::since_reset >= idle_cycles && from - grabbed >= idle_cycles && have_rested(idle_cycles + 1)) return;
</#if>
      if (from - grabbed == 1000) `uvm_warning("EQUISTIM", "after 1000 cycles, still waiting for the end of the reset and for idle buses")
    end
  endtask

  protected function void let_go();
    foreach (sequencers[i]) ungrab(sequencers[i]);
  endfunction

  // Plays from the present cycle on, which is "first" of the trace, and lets go of the sequencers.
  protected task play(${p}_referee referee, int first);
<#if drivers>
<#list uvm.agents as agent>
    ${p}_agent_${agent?index} agent_${agent?index} = new();
</#list>
<#list uvm.agents as agent>
    referee.agents.push_back(agent_${agent?index});
</#list>
    referee.origin = ${m}::edges - first;
    fork
      begin
        referee.follow(first);
        let_go();
      end
<#list uvm.agents as agent>
<#if agent.takes_items>
      send_${agent?index}(referee, agent_${agent?index}, sequencers[${senders?map(sender -> sender.start)?seq_index_of(agent.start)}]);
</#if>
</#list>
    join
<#else>
    ${p}_row_t entry = ${m}::now;
    referee.origin = ${m}::edges - first;
    fork
      referee.follow(first);
      write_rows(referee, first);
    join
    // The drivers find the pins as they left them.
    ${m}::wait_for_moment_after(${m}::edges);
    ${m}::wanted = entry;
    ->${m}::write;
    uvm_wait_for_nba_region();
    let_go();
</#if>
    if (referee.failed) followed = 1'b0;
  endtask
<#list uvm.agents as agent>
<#if agent.takes_items>

  local task send_${agent?index}(${p}_referee referee, ${p}_agent agent, uvm_sequencer_base sequencer);
    for (int cycle = 0; cycle <= ${core}::CYCLES; cycle++) begin
      ${p}_acts_t acts = referee.script.acts[cycle];
      ${p}_item_seq_${agent?index} one;
      if (!acts[agent.start_bit]) continue;
      ${m}::wait_for_moment_after(referee.origin + cycle - agent.lead);
      if (referee.failed) return;
      one = ${p}_item_seq_${agent?index}::type_id::create("one");
      one.row = referee.trace.rows[cycle];
      one.acts = acts;
      one.start(sequencer, this, -1, 1'b0);
      agent.taken[cycle] = int'(one.taken_after - referee.origin);
    end
  endtask
</#if>
</#list>
<#if drivers>

  // Whether a driver still has an item of another sequence.
  local function bit has_item();
<#list senders as agent>
    uvm_sequencer_param_base #(${agent.item}, ${agent.item}) typed_${agent?index};
</#list>
<#list senders as agent>
    if ($cast(typed_${agent?index}, sequencers[${agent?index}])) begin
      if (typed_${agent?index}.get_current_item() != null) return 1'b1;
    end
</#list>
    return 1'b0;
  endfunction
<#else>

  local task write_rows(${p}_referee referee, int first);
    for (int cycle = first; cycle <= ${core}::CYCLES; cycle++) begin
      ${m}::wait_for_moment_after(referee.origin + cycle);
      if (referee.failed) return;
      ${m}::wanted = referee.trace.rows[cycle];
      ->${m}::write;
    end
  endtask
</#if>

  // Whether the latest edges saw no transfer.
  local function bit have_rested(int count);
    int size = ${core}::history.size();
    for (int i = size - 1; i >= 0 && i >= size - count; i--) begin
      ${p}_row_t row = ${core}::history[i];
      if (!${core}::in_reset(row) && !${m}::is_resting(row)) return 1'b0;
    end
    return 1'b1;
  endfunction

  local function void find_sequencers();
    if (sequencers.size() == 0) begin
<#list uvm.sequencers as path>
      find_sequencer(${path});
<#else>
      if (get_sequencer() != null) sequencers.push_back(get_sequencer());
</#list>
    end
<#if drivers>
    if (sequencers.size() != ${senders?size})
      `uvm_fatal("EQUISTIM", "${senders?size} driver(s) take items: give --uvm-sequencer for each, or fill the field 'sequencers'")
</#if>
  endfunction

  local function void find_sequencer(string path);
    uvm_root root = uvm_root::get();
    uvm_sequencer_base sequencer;
    if (!$cast(sequencer, root.find(path)) || sequencer == null) `uvm_fatal("EQUISTIM", {"--uvm-sequencer: there is no sequencer named ", path})
    sequencers.push_back(sequencer);
  endfunction
endclass
