<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
<#assign m = "${p}_moments_pkg">
// One driver's share of a trace: the options of its model, its pins, and when it took each item.
virtual class ${p}_agent;
  string name;
  int lead, tail, linger, startup;  // lead and tail are the options "before" and "after"
  bit zeroes;
  int start_bit, busy_bit;
  int taken[int];  // by the cycle of an item's start, the cycle in which the driver took it

  // The bits of a row that it drives: all, or only those in use.
  pure virtual function ${p}_row_t pins(${p}_acts_t acts, bit all);
  pure virtual function ${p}_row_t payload();
  pure virtual function string show(${p}_row_t row);
endclass
<#list uvm.agents as agent>

class ${p}_agent_${agent?index} extends ${p}_agent;
  function new();
    name = ${agent.string};
    lead = ${agent.before};
    tail = ${agent.after};
    linger = ${agent.linger};
    startup = ${agent.startup};
    zeroes = 1'b${agent.zeroes?then(1, 0)};
    start_bit = ${agent.start};
    busy_bit = ${agent.busy};
  endfunction

  virtual function ${p}_row_t pins(${p}_acts_t acts, bit all);
    ${p}_row_t bits = 0;
<#list agent.pins as pin>
    if (all || acts[${pin.used}]) bits${pin.slice} = '1;
</#list>
    return bits;
  endfunction

  virtual function ${p}_row_t payload();
    ${p}_row_t bits = 0;
<#list agent.pins?filter(pin -> pin.is_payload) as pin>
    bits${pin.slice} = '1;
</#list>
    return bits;
  endfunction

  virtual function string show(${p}_row_t row);
    string text = "";
<#list agent.pins as pin>
    text = {text, $sformatf(" %s=%h", ${pin.string}, row[${pin.offset + [pin.width, 1024]?min - 1}:${pin.offset}])};
</#list>
    return text;
  endfunction
endclass
<#if agent.takes_items>

// Sends one item to that driver. To set further fields, override fill() through the factory.
class ${p}_item_seq_${agent?index} extends ${agent.base};
  `uvm_object_utils(${p}_item_seq_${agent?index})

  ${p}_row_t row;
  ${p}_acts_t acts;
  longint taken_after = -1;  // the number of edges before the driver took it

  function new(string name = "${p}_item_seq_${agent?index}");
    super.new(name);
  endfunction

  virtual function void fill(${agent.item} item);
<#list agent.fields as field>
<#assign shared = agent.fields?take_while(other -> other.value != field.value)?map(other -> other.field)?seq_contains(field.field)>
    <#if shared>if (${field.used}) </#if>item.${field.field} = <#if field.cast?has_content>${field.cast}'(${field.value})<#else>${field.value}</#if>;
</#list>
  endfunction

  virtual task body();
    ${agent.item} item = ${agent.item}::type_id::create("item");
    start_item(item);
    taken_after = ${m}::edges;
    fill(item);
    finish_item(item);
<#if agent.responses>
    get_response(rsp);
</#if>
  endtask
endclass
</#if>
</#list>
