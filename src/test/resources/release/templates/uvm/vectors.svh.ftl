// Reads the data files. Once "problem" is not empty, nothing that it returns is valid.
class ${uvm.prefix}_vectors;
  string problem = "";
  longint traces = 0;
  row_t row;  // the one last read
  local string path;
  local int file = 0;
  local int masked = 0;

  function void open_traces(string folder);
    int format, width, cycles, has_masks;
    longint count;
    open({folder, "/vectors.txt"});
    if (problem != "") return;
    if ($fscanf(file, "equistim-vectors %d %d %d %d %d", format, width, cycles, count, has_masks) != 5) format = 0;
    if (format != 1 || width != WIDTH || cycles != CYCLES) problem = {path, " was not written for this package"};
    traces = count;
    masked = has_masks;
  endfunction

  // Returns the number of rows.
  function longint open_prefix(string folder);
    int format, width;
    longint rows;
    open({folder, "/prefix.txt"});
    if (problem != "") return 0;
    if ($fscanf(file, "equistim-prefix %d %d %d", format, width, rows) != 3) format = 0;
    if (format != 1 || width != WIDTH) problem = {path, " was not written for this package"};
    return problem == "" ? rows : 0;
  endfunction

  // Moves to the first row of the next trace, and returns its number.
  function longint next_trace();
    longint number;
    if (problem == "" && $fscanf(file, " trace %d", number) != 1) problem = {path, " is cut off"};
    return number;
  endfunction

  // Moves past the rows of a trace, which are lines of one length.
  function void skip_rows();
    string line;
    int length;
    length = $fgets(line, file);
    length = $fgets(line, file);
    if ($fseek(file, length * CYCLES, 1) != 0) problem = {path, " is cut off"};
  endfunction

  function void read_row();
    logic [255:0] chunk;
    for (int i = CHUNKS - 1; i >= 0 && problem == ""; i--) begin
      if ($fscanf(file, "%h", chunk) != 1) problem = {path, " is cut off"};
      row[256*i+:256] = chunk;
    end
  endfunction

  // After each row of a trace: which of its bits depend on no x.
  function void read_known();
    if (masked != 0) read_row();
    else row = '1;
  endfunction

  function void close();
    if (file != 0) $fclose(file);
    file = 0;
  endfunction

  local function void open(string name);
    path = name;
    file = $fopen(path, "r");
    if (file == 0) problem = {"cannot open ", path, "; +equistim_dir=<folder> says where it is"};
  endfunction
endclass
