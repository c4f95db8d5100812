<#assign p = uvm.prefix>
// Holds one trace, and checks at each clock edge that the design is following it.
// Drivers differ in how soon the first item reaches the pins, so it tries each of a few lags, and
// complains only when none fits.
class ${p}_follower;
  localparam int LAGS = 4;

  longint trace = 0;
  row_t rows[$];
  row_t known[$];
  local row_t inputs, registers;
  local bit [LAGS-1:0] possible = '1;
  local int edges = 0;
  local int furthest = -1;
  local string complaint;

  function void load(${p}_vectors file);
    inputs = input_bits();
    registers = register_bits();
    for (int cycle = 0; cycle <= CYCLES; cycle++) begin
      file.read_row();
      rows.push_back(file.row);
      file.read_known();
      known.push_back(file.row);
    end
  endfunction

  virtual function void report(string text);
    $error("equistim: %s", text);
  endfunction

  function bit is_done_after(row_t seen);
    for (int lag = 0; lag < LAGS && lag <= edges; lag++) begin
      if (possible[lag] && !fits(seen, edges - lag)) possible[lag] = 1'b0;
      if (possible[lag] && edges - lag == CYCLES) return 1'b1;
    end
    edges++;
    if (possible == 0) report(complaint);
    return possible == 0;
  endfunction

  local function bit fits(row_t seen, int cycle);
    row_t wanted = rows[cycle];
    row_t wrong = (seen ^ wanted) & inputs;
    string advice = "the driver must apply one item in every clock cycle, with no gaps";
    int progress = 2 * cycle;
    if (wrong === 0) begin
      wrong = differences(seen, wanted, registers & known[cycle]);
      if (wrong === 0) return 1'b1;
      advice = "the design has left the trace; has it changed, was it in the trace's first state, and is the driver's delay set right?";
      progress++;
    end
    if (progress > furthest) begin
      furthest = progress;
      complaint = $sformatf("trace %0d cycle %0d %s; %s", trace, cycle, describe(seen, wanted, wrong), advice);
    end
    return 1'b0;
  endfunction
endclass
