<#assign p = uvm.prefix>
// Plays one stored trace: the one in "trace", or else in +equistim_trace=<i>, or else a random one.
class ${p}_trace_seq extends ${p}_base_seq;
  `uvm_object_utils(${p}_trace_seq)

  longint trace = -1;

  function new(string name = "${p}_trace_seq");
    super.new(name);
  endfunction

  virtual task body();
    ${p}_core_pkg::${p}_vectors file = new();
    longint wanted = trace;
    longint number;
    file.open_traces(folder);
    number = file.next_trace();
    require(file);
    if (wanted < 0 && !$value$plusargs("equistim_trace=%d", wanted)) wanted = number + longint'($urandom) % file.traces;
    if (wanted < number || wanted >= number + file.traces)
      `uvm_fatal("EQUISTIM", $sformatf("there is no trace %0d; the file has %0d from number %0d", wanted, file.traces, number))
    while (number < wanted && file.problem == "") begin
      file.skip_rows();
      number = file.next_trace();
    end
    `uvm_info("EQUISTIM", $sformatf("playing trace %0d", wanted), UVM_LOW)
    send_stored(file, wanted);
    file.close();
  endtask
endclass
