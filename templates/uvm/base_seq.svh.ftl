<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
<#assign drives_reset = uvm.ports?filter(port -> port.is_reset && port.field?has_content)?has_content>
// What the sequences share: one item for each row of a trace.
class ${p}_base_seq extends ${uvm.base};
  `uvm_object_utils(${p}_base_seq)

  // Where the data files are; +equistim_dir=<folder> overrides it.
  string folder = ${uvm.folder};

  // Whether to play what comes before cycle 0 of a stored trace; +equistim_no_prefix clears it.
<#if !drives_reset>
  // The item has no field for the reset, so cycles in reset are left to the environment.
</#if>
  bit with_prefix = 1'b1;

  // Whether the driver answers each item.
  bit takes_responses = 1'b${uvm.responses?then(1, 0)};

<#if !uniform>
  local bit told = 1'b0;

</#if>
  function new(string name = "${p}_base_seq");
    super.new(name);
    void'($value$plusargs("equistim_dir=%s", folder));
    if ($test$plusargs("equistim_no_prefix")) with_prefix = 1'b0;
  endfunction

  // Override this to set further fields of the item.
  virtual function void fill(${uvm.item} item, ${p}_row_t row);
<#list uvm.ports?filter(port -> port.field?has_content) as port>
    item.${port.field} = <#if port.cast?has_content>${port.cast}'(row${port.slice})<#else>row${port.slice}</#if>;
</#list>
  endfunction

  protected task send(${p}_row_t row, ${p}_row_t known, longint trace_number, int cycle, bit first);
    ${uvm.item} item = ${uvm.item}::type_id::create("item");
    start_item(item);
    fill(item, row);
<#if uvm.stand_alone>
    item.equistim_expected = row;
    item.equistim_known = known;
    item.equistim_trace = trace_number;
    item.equistim_cycle = cycle;
    item.equistim_first = first;
</#if>
    finish_item(item);
    if (takes_responses) get_response(rsp);
  endtask

  protected task send_trace(${core}::${p}_follower follower, bit first);
    if (${core}::probes == 1) ${core}::followers.push_back(follower);
    else if (${core}::probes == 0) `uvm_error("EQUISTIM", ${p}_moments_pkg::no_probe())
    else `uvm_warning("EQUISTIM", "the driver is not checked: the design has several instances, and there is no +equistim_instance=<path>")
    for (int cycle = 0; cycle <= ${core}::CYCLES; cycle++) begin
      send(follower.rows[cycle], follower.known[cycle], follower.trace, cycle, first && cycle == 0);
    end
  endtask

  // Plays the prefix, and then the trace at which the file stands.
  protected task send_stored(${core}::${p}_vectors file, longint trace_number);
    ${p}_uvm_follower follower = new();
    longint rows = 0;
<#if !uniform>
    if (!told) `uvm_info("EQUISTIM", "these traces come from a search, and are not uniform", UVM_NONE)
    told = 1'b1;
</#if>
    follower.trace = trace_number;
    follower.load(file);
    require(file);
<#if start.prefix_cycles gt 0>
    if (with_prefix) begin
      ${core}::${p}_vectors prefix = new();
      rows = prefix.open_prefix(folder);
      for (longint n = 0; n < rows; n++) begin
        prefix.read_row();
        <#if !drives_reset>if (!${core}::in_reset(prefix.row)) </#if>send(prefix.row, 0, trace_number, -1, n == 0);
      end
      prefix.close();
      require(prefix);
    end
</#if>
    send_trace(follower, rows == 0);
  endtask

  protected function void require(${core}::${p}_vectors file);
    if (file.problem != "") `uvm_fatal("EQUISTIM", file.problem)
  endfunction
endclass
