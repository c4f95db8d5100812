<#assign p = uvm.prefix>
// Applies one item in each clock cycle, on the inactive edge.
class ${p}_driver extends uvm_driver #(${p}_item);
  `uvm_component_utils(${p}_driver)

  virtual ${p}_if pins;

  function new(string name, uvm_component parent);
    super.new(name, parent);
  endfunction

  virtual task run_phase(uvm_phase phase);
    forever begin
      ${p}_row_t row;
      seq_item_port.get_next_item(req);
      row = req.equistim_expected;
<#list uvm.ports as port>
      row${port.slice} = req.${port.variable};
</#list>
      pins.drive = row;
<#if design.is_netlist>
      if (req.equistim_first) begin
        pins.load = 1'b1;
        pins.cycle = -1;
        pins.run_cycle();
        pins.load = 1'b0;
      end
</#if>
      pins.known = req.equistim_known;
      pins.trace = req.equistim_trace;
      pins.cycle = req.equistim_cycle;
      pins.run_cycle();
      seq_item_port.item_done();
    end
  endtask
endclass
