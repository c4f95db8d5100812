// Written by equistim 0.1.0: replays 2 trace(s) of 24 cycle(s), seed 1.
// Run it in this folder, where vectors.txt is.
//
//   +trace=<i>                    replay only that trace
//   +define+EQUISTIM_PORTS_ONLY   compare the outputs, and no register
`timescale 1ns / 1ps
`ifdef VERILATOR
`verilator_config
lint_off -rule TIMESCALEMOD
`verilog
`endif

module equistim_tb;
  localparam int CYCLES = 24;
  localparam int WIDTH = 335;
  localparam int CHUNKS = 2;
  localparam logic IDLE = 1'b0;

  // A row holds the inputs of a cycle, then the registers and outputs to expect in it.
  typedef logic [256*CHUNKS-1:0] row_t;
  row_t row, known, compared, tolerant;
  row_t drive = 0;
  wire [256*CHUNKS-1:0] seen;
  logic clock = IDLE;
  logic sample = 1'b0;
  logic load = 1'b0;
  longint trace, only, traces;
  int replayed = 0;
  int cycle, vectors, masked;
  bit failed = 1'b0;

  fifo dut (
      .clk(clock),
      .rst_n(drive[34:34]),
      .push(drive[0:0]),
      .data_in(drive[32:1]),
      .pop(drive[33:33]),
      .data_out(seen[332:301]),
      .full(seen[333:333]),
      .empty(seen[334:334])
  );
`ifndef EQUISTIM_PORTS_ONLY
  // Icarus misreads an array of several dimensions in a continuous assignment.
  row_t registers;
  assign seen[300:35] = registers[300:35];
  always @(posedge sample) begin
    registers[38:35] <= dut.count;
    registers[70:39] <= dut.mem[0];
    registers[102:71] <= dut.mem[1];
    registers[134:103] <= dut.mem[2];
    registers[166:135] <= dut.mem[3];
    registers[198:167] <= dut.mem[4];
    registers[230:199] <= dut.mem[5];
    registers[262:231] <= dut.mem[6];
    registers[294:263] <= dut.mem[7];
    registers[297:295] <= dut.rd_ptr;
    registers[300:298] <= dut.wr_ptr;
  end
`endif

  function automatic row_t output_bits();
    row_t bits = 0;
    for (int i = 0; i < 32; i++) bits[301+i] = 1'b1;
    for (int i = 0; i < 1; i++) bits[333+i] = 1'b1;
    for (int i = 0; i < 1; i++) bits[334+i] = 1'b1;
    return bits;
  endfunction

  function automatic row_t register_bits();
    row_t bits = 0;
    for (int i = 0; i < 4; i++) bits[35+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[39+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[71+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[103+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[135+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[167+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[199+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[231+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[263+i] = 1'b1;
    for (int i = 0; i < 3; i++) bits[295+i] = 1'b1;
    for (int i = 0; i < 3; i++) bits[298+i] = 1'b1;
    return bits;
  endfunction

  // A simulator spreads an x further than gates do, so in these signals only a 0 or a 1 can be wrong.
  function automatic row_t tolerant_bits();
    row_t bits = 0;
    for (int i = 0; i < 32; i++) bits[39+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[71+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[103+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[135+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[167+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[199+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[231+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[263+i] = 1'b1;
    for (int i = 0; i < 32; i++) bits[301+i] = 1'b1;
    return bits;
  endfunction

  function automatic string describe(row_t found, row_t wanted, row_t wrong);
    if (wrong[0:0] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "push", found[0:0], wanted[0:0]);
    if (wrong[32:1] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "data_in", found[32:1], wanted[32:1]);
    if (wrong[33:33] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "pop", found[33:33], wanted[33:33]);
    if (wrong[34:34] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "rst_n", found[34:34], wanted[34:34]);
    if (wrong[38:35] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "count", found[38:35], wanted[38:35]);
    if (wrong[70:39] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[0]", found[70:39], wanted[70:39]);
    if (wrong[102:71] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[1]", found[102:71], wanted[102:71]);
    if (wrong[134:103] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[2]", found[134:103], wanted[134:103]);
    if (wrong[166:135] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[3]", found[166:135], wanted[166:135]);
    if (wrong[198:167] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[4]", found[198:167], wanted[198:167]);
    if (wrong[230:199] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[5]", found[230:199], wanted[230:199]);
    if (wrong[262:231] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[6]", found[262:231], wanted[262:231]);
    if (wrong[294:263] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "mem[7]", found[294:263], wanted[294:263]);
    if (wrong[297:295] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "rd_ptr", found[297:295], wanted[297:295]);
    if (wrong[300:298] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "wr_ptr", found[300:298], wanted[300:298]);
    if (wrong[332:301] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "data_out", found[332:301], wanted[332:301]);
    if (wrong[333:333] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "full", found[333:333], wanted[333:333]);
    if (wrong[334:334] !== 0)
      return $sformatf("signal %s: is 'h%h, expected 'h%h", "empty", found[334:334], wanted[334:334]);
    return "";
  endfunction

  task automatic fail(input string why);
    if (!failed) $display("EQUISTIM FAIL %s", why);
    failed = 1'b1;
    $fatal(1);
  endtask

  task automatic compare;
    row_t wrong;
    bit [256*CHUNKS-1:0] surely_wrong;
    wrong = (seen ^ row) & known & compared;
    surely_wrong = wrong;
    wrong = (wrong & ~tolerant) | surely_wrong;
    if (wrong !== 0) fail($sformatf("trace %0d cycle %0d %s", trace, cycle, describe(seen, row, wrong)));
  endtask

  task automatic read(input int file, output row_t bits);
    logic [255:0] chunk;
    for (int i = CHUNKS - 1; i >= 0; i--) begin
      if ($fscanf(file, "%h", chunk) != 1) fail("a data file is cut off");
      bits[256*i+:256] = chunk;
    end
  endtask

  task automatic read_row;
    read(vectors, row);
    known = compared;
    if (masked != 0) read(vectors, known);
  endtask

  // Inputs change on the inactive edge, and values are compared just before the active one.
  task automatic play_row(input bit checked, input bit clocked);
    drive = row;
    #3 sample = checked;
    #1 if (checked) compare();
    sample = 1'b0;
    #1 if (clocked) clock = !IDLE;
    #5 clock = IDLE;
  endtask

  task automatic load_state;
    drive = row;
    #1 load = 1'b1;
    #1 load = 1'b0;
  endtask

  task automatic play_trace;
    int prefix, fields, format, width;
    longint rows;
    prefix = $fopen("prefix.txt", "r");
    if (prefix == 0) fail("cannot open prefix.txt");
    fields = $fscanf(prefix, "equistim-prefix %d %d %d", format, width, rows);
    if (fields != 3 || format != 1 || width != WIDTH) fail("prefix.txt was not written for this testbench");
    for (longint n = 0; n < rows; n++) begin
      read(prefix, row);
      play_row(1'b0, 1'b1);
    end
    $fclose(prefix);
    for (cycle = 0; cycle <= CYCLES; cycle++) begin
      read_row();
      play_row(1'b1, cycle < CYCLES);
    end
  endtask

  initial begin
    int fields, format, width, cycles;
    tolerant = tolerant_bits();
    compared = output_bits();
`ifndef EQUISTIM_PORTS_ONLY
    compared = compared | register_bits();
`endif
    if (!$value$plusargs("trace=%d", only)) only = -1;
    vectors = $fopen("vectors.txt", "r");
    if (vectors == 0) fail("cannot open vectors.txt; run the simulation in the output folder");
    fields = $fscanf(vectors, "equistim-vectors %d %d %d %d %d", format, width, cycles, traces, masked);
    if (fields != 5 || format != 1 || width != WIDTH || cycles != CYCLES)
      fail("vectors.txt was not written for this testbench");
    for (longint n = 0; n < traces && (only < 0 || replayed == 0); n++) begin
      if ($fscanf(vectors, " trace %d", trace) != 1) fail("a data file is cut off");
      if (only < 0 || only == trace) begin
        play_trace();
        #5 replayed++;
      end else begin
        repeat (CYCLES + 1) read_row();
      end
    end
    if (replayed == 0) fail($sformatf("trace %0d is not in vectors.txt", only));
    if (!failed) $display("EQUISTIM PASS %0d trace(s) of %0d cycle(s)", replayed, CYCLES);
    $finish;
  end
endmodule
