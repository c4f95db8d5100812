<#assign p = uvm.prefix>
<#assign core = "${p}_core_pkg">
<#assign chunks = ((uvm.acts_width + 255) / 256)?floor>
// What the models of the drivers do in a cycle: for each, whether an item starts, whether one is
// under way, whether each of its pins is in use, and the fields that are no pin.
typedef bit [${256 * chunks - 1}:0] ${p}_acts_t;

// Those of one trace.
class ${p}_script;
  string problem = "";
  ${p}_acts_t acts[$];

  function void load(string folder, longint trace);
    localparam int LINE = ${((uvm.acts_width + 3) / 4)?floor + chunks};
    string path = {folder, "/items.txt"};
    string rest;
    int file, format, width, cycles;
    longint first;
    file = $fopen(path, "r");
    problem = {"cannot open ", path};
    if (file == 0) return;
    problem = "";
    if ($fscanf(file, "equistim-items %d %d %d %d", format, width, cycles, first) != 4) format = 0;
    if (format != 1 || width != ${uvm.acts_width} || cycles != ${core}::CYCLES) problem = {path, " was not written for this package"};
    width = $fgets(rest, file);
    for (longint n = first; n < trace && problem == ""; n++) begin
      if ($fseek(file, LINE * (cycles + 1), 1) != 0) problem = {path, " is cut off"};
    end
    for (int cycle = 0; cycle <= cycles && problem == ""; cycle++) begin
      ${p}_acts_t whole;
      bit [255:0] chunk;
      for (int i = ${chunks - 1}; i >= 0; i--) begin
        if ($fscanf(file, "%h", chunk) != 1) problem = {path, " is cut off"};
        whole[256*i+:256] = chunk;
      end
      acts.push_back(whole);
    end
    $fclose(file);
  endfunction
endclass

// A hand-over that keeps the script of its trace too.
class ${p}_scripted_live extends ${core}::${p}_live;
  ${p}_script script = new();

  protected virtual function void load_more(string folder, ${core}::${p}_follower follower);
    script.load(folder, follower.trace);
  endfunction
endclass
