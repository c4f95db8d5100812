<#assign p = uvm.prefix>
// A follower whose complaints are UVM errors.
class ${p}_uvm_follower extends ${p}_core_pkg::${p}_follower;
  virtual function void report(string text);
    `uvm_error("EQUISTIM", text)
  endfunction
endclass
