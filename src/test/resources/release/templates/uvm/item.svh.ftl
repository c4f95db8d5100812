<#assign p = uvm.prefix>
// The inputs of one clock cycle, and the values to expect in it.
class ${p}_item extends uvm_sequence_item;
  `uvm_object_utils(${p}_item)

<#list uvm.ports as port>
  rand bit <#if port.width gt 1>[${port.width - 1}:0] </#if>${port.variable};
</#list>

  ${p}_row_t equistim_expected;
  ${p}_row_t equistim_known;
  longint equistim_trace;
  int equistim_cycle;  // negative before cycle 0
  bit equistim_first;  // nothing of its trace comes before it

  function new(string name = "${p}_item");
    super.new(name);
  endfunction

  virtual function string convert2string();
    string text = $sformatf("trace %0d cycle %0d:", equistim_trace, equistim_cycle);
<#list uvm.ports as port>
    text = {text, $sformatf(" %s='h%0h", ${port.string}, this.${port.variable}<#if port.width gt 1024>[1023:0]</#if>)};
</#list>
    return text;
  endfunction
endclass
