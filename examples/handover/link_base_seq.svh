class link_base_seq extends uvm_sequence #(link_item);
  `uvm_object_utils(link_base_seq)
  `uvm_declare_p_sequencer(link_sequencer)

  function new(string name = "link_base_seq");
    super.new(name);
  endfunction
endclass
