<#import "parts.ftl" as parts>
<#import "timing.ftl" as clocks>
<#assign between = design.timing.between_edges>
<#assign readable = design.blocks?filter(signal -> signal.addressable)>
<#assign results = design.registers + design.outputs>
<#assign many = start.needs_power_up && traces gt 1>
<#macro design_under_test clock sample drive seen indent>
<@parts.instance clock drive seen "load" indent/>
<#list readable>
`ifndef EQUISTIM_PORTS_ONLY
<#local all = "[${design.registers?last.offset + design.registers?last.width - 1}:${design.registers?first.offset}]">
${indent}// Icarus misreads an array of several dimensions in a continuous assignment.
${indent}row_t gathered, registers;
${indent}assign ${seen}${all} = registers${all};
${indent}always @(posedge ${sample}) begin
<#items as signal>
<#if signal.loop??>
${indent}  for (int i = 0; i < ${signal.loop.words}; i++) gathered${signal.loop.slice} = ${signal.path}[${signal.loop.index}];
<#else>
${indent}  gathered${signal.slice} = ${signal.path};
</#if>
</#items>
${indent}  registers <= gathered;
${indent}end
`endif
</#list>
</#macro>
// Written by equistim ${version}: replays ${traces} trace(s) of ${cycles} cycle(s), seed ${seed}.
// Run it in this folder, where vectors.txt is.
//
//   +trace=<i>                    replay only that trace
//   +define+EQUISTIM_PORTS_ONLY   compare the outputs, and no register
<#if many>
//   +define+EQUISTIM_INSTANCES=1  compile faster, for runs with +trace
</#if>
`timescale 1ns / 1ps
<@parts.waivers/>
<#if many>
`ifndef EQUISTIM_INSTANCES
`define EQUISTIM_INSTANCES ${traces}
`endif
</#if>

module equistim_tb;
  localparam int CYCLES = ${cycles};
  localparam int WIDTH = ${row.width};
  localparam int CHUNKS = ${row.chunks};
  localparam logic IDLE = 1'b${design.clock.rising?then(0, 1)};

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
  longint expected_bits = 0;
  longint compared_bits = 0;
  bit failed = 1'b0;
  bit passed = 1'b0;
<#if clocks.pulses_reset>
  bit started = 1'b0;
</#if>
<@clocks.further_clocks/>

<#if many>
  // The reset leaves registers alone that have initialisers, so each trace needs an unused design.
  wire [256*CHUNKS-1:0] seen_in[`EQUISTIM_INSTANCES];
  assign seen = seen_in[replayed%`EQUISTIM_INSTANCES];

  for (genvar g = 0; g < `EQUISTIM_INSTANCES; g++) begin : copy
    wire own_clock = replayed == g ? clock : IDLE;
<#list design.clocks[1..] as clock>
    wire own_clock${clock.suffix} = replayed == g ? clock${clock.suffix} : 1'b${clock.rising?then(0, 1)};
</#list>
    wire own_sample = replayed == g && sample;
    wire [256*CHUNKS-1:0] own_drive = replayed == g ? drive : 0;
    wire [256*CHUNKS-1:0] own_seen;
    assign seen_in[g] = own_seen;
<@design_under_test "own_clock" "own_sample" "own_drive" "own_seen" "    "/>
  end
<#else>
<@design_under_test "clock" "sample" "drive" "seen" "  "/>
</#if>
<#if start.deposits>

  // No inputs lead to the first state of a trace, so it is written into the registers.
  always @(posedge load) begin
<#list design.registers?filter(signal -> signal.addressable) as signal>
    {${signal.path}} <= row${signal.slice};
</#list>
  end
</#if>

`ifdef __ICARUS__
  // Icarus 11 holds a wire that shows a word of an array at x, if the next loop that it loads is automatic.
  // So nothing here is, and this loop comes before those of the design.
  task _first_by_name;
    for (int i = 0; i < 1; i++) cycle = i;
  endtask
`endif

<@parts.mask "output_bits" design.outputs/>

<@parts.mask "register_bits" readable/>

  // A simulator spreads an x further than gates do, so in these signals only a 0 or a 1 can be wrong.
<@parts.mask "tolerant_bits", (readable + design.outputs)?filter(signal -> signal.may_be_unknown)/>

<@parts.describe/>

  task fail(input string why);
    if (!failed) $display("EQUISTIM FAIL %s", why);
    failed = 1'b1;
    $fatal(1);
  endtask

  task compare;
    row_t wrong;
    bit [256*CHUNKS-1:0] surely_wrong, decided;
    wrong = (seen ^ row) & known & compared;
    surely_wrong = wrong;
    wrong = (wrong & ~tolerant) | surely_wrong;
    decided = (~(seen ^ seen) | ~tolerant) & known & compared;
    compared_bits += longint'($countones(decided));
    expected_bits += ${results?has_content?then(row.width - results?first.offset, 0)};
    if (wrong !== 0) fail($sformatf("trace %0d cycle %0d %s", trace, cycle, describe(seen, row, wrong)));
  endtask

  task read(input int file, output row_t bits);
    logic [255:0] chunk;
    for (int i = CHUNKS - 1; i >= 0; i--) begin
      if ($fscanf(file, "%h", chunk) != 1) fail("a data file is cut off");
      bits[256*i+:256] = chunk;
    end
  endtask

  task read_row;
    read(vectors, row);
    known = compared;
    if (masked != 0) read(vectors, known);
  endtask

<#if between>
  // Inputs change after the last edge of the cycle before, and values are compared just before the active edge.
<#else>
  // Inputs change on the inactive edge, and values are compared just before the active one.
</#if>
  task play_row(input bit checked, input bit clocked);
    drive = row;
<#if clocks.pulses_reset>
    // A flop whose clock stands still needs an edge of its reset.
    if (!started) begin
<@clocks.release_resets "drive" "      "/>
    end
    started = 1'b1;
    ${clocks.steps(1)} drive = row;
<#else>
    ${clocks.steps(1)};
</#if>
<#assign gap = between?then(0.5, 1)>
    ${clocks.steps(between?then(1, 2))} sample = checked;
    ${clocks.steps(gap)} if (checked) compare();
    sample = 1'b0;
<#if between>
    ${clocks.steps(gap)} if (clocked) play_edges();
<#else>
    ${clocks.steps(1)} if (clocked) clock = !IDLE;
    ${clocks.steps(5)} clock = IDLE;
</#if>
  endtask

  task load_state;
<#if design.is_netlist>
    load = 1'b1;
    play_row(1'b0, 1'b1);
    load = 1'b0;
<#else>
    drive = row;
    ${clocks.steps(1)} load = 1'b1;
    ${clocks.steps(1)} load = 1'b0;
</#if>
  endtask

  task play_trace;
<#if start.prefix_cycles gt 0>
    int prefix, fields, format, width;
    longint rows;
    prefix = $fopen("prefix.txt", "r");
    if (prefix == 0) fail("cannot open prefix.txt");
    fields = $fscanf(prefix, "equistim-prefix %d %d %d", format, width, rows);
    if (fields != 3 || format != 1 || width != WIDTH) fail("prefix.txt was not written for this testbench");
    for (longint n = 0; n < rows; n++) begin
      read(prefix, row);
<#if design.is_netlist>
      if (n == 0) load_state();
</#if>
      play_row(1'b0, 1'b1);
    end
    $fclose(prefix);
</#if>
    for (cycle = 0; cycle <= CYCLES; cycle++) begin
      read_row();
<#if start.deposits || (design.is_netlist && start.prefix_cycles == 0)>
      if (cycle == 0) load_state();
</#if>
      play_row(1'b1, cycle < CYCLES);
    end
  endtask

  initial begin
    int fields, format, width, cycles;
<#if !uniform>
    $display("EQUISTIM these traces come from a search, and are not uniform");
</#if>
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
<#if many>
        if (replayed == `EQUISTIM_INSTANCES) fail("no unused instance is left; give +trace=<i>");
</#if>
        play_trace();
<#if between>
        restart_clocks();
</#if>
        ${clocks.steps(5)} replayed++;<#if many && clocks.pulses_reset>
        started = 1'b0;</#if>
      end else begin
        repeat (cycles + 1) read_row();  // a constant count would be unrolled
      end
    end
    if (replayed == 0) fail($sformatf("trace %0d is not in vectors.txt", only));
    passed = !failed;
    if (passed)
      $display("EQUISTIM PASS %0d trace(s) of %0d cycle(s); %0d bit(s) compared, %0d left uncompared", replayed, CYCLES,
               compared_bits, expected_bits - compared_bits);
    $finish;
  end

  final begin
    if (!passed && !failed) begin
      $display("EQUISTIM FAIL trace %0d cycle %0d: the design ended the simulation", trace, cycle);
      $fatal(1);
    end
  end
endmodule
