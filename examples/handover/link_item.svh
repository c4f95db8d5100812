// What the neighbours do in one cycle.
class link_item extends uvm_sequence_item;
  `uvm_object_utils(link_item)

  bit valid;
  bit [15:0] data;
  bit tx_ready;
  bit ack;
  bit nak;

  function new(string name = "link_item");
    super.new(name);
  endfunction
endclass
