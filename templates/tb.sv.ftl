<#macro compare signal actual>
      if (${actual} !== row${signal.slice})
        mismatch(${signal.string}, $sformatf("%h", ${actual}[${[signal.width, 1024]?min - 1}:0]), $sformatf("%h", row[${signal.offset + [signal.width, 1024]?min - 1}:${signal.offset}]));
</#macro>
// Written by equistim ${version}: replays ${traces} trace(s) of ${cycles} cycle(s), seed ${seed}.
// Run it in this folder, where vectors.txt is.
//
//   +trace=<i>                    replay only that trace
//   +define+EQUISTIM_PORTS_ONLY   compare the outputs, and no register
`timescale 1ns / 1ps

module equistim_tb;
  localparam int CYCLES = ${cycles};
  localparam int WIDTH = ${row.width};
  localparam int CHUNKS = ${row.chunks};
  localparam logic IDLE = 1'b${design.clock.rising?then(0, 1)};

  // A row of the vector file: the inputs of a cycle, and the registers and outputs to expect in it.
  logic [256*CHUNKS-1:0] row;
  logic [256*CHUNKS-1:0] drive;
  logic clock = IDLE;
  logic load = 1'b0;
  longint trace, only, traces, replayed;
  int cycle, file;
  bit failed = 1'b0;

<#list design.outputs as signal>
  wire [${signal.width - 1}:0] output_${signal?index};
</#list>

  ${design.id} dut (
<#list design.inputs as signal>
      .${signal.id}(drive${signal.slice}),
</#list>
<#list design.outputs as signal>
      .${signal.id}(output_${signal?index}),
</#list>
<#if design.registers?has_content>
      .equistim_load(load),
      .equistim_state(drive[${design.registers?last.offset + design.registers?last.width - 1}:${design.registers?first.offset}]),
</#if>
      .${design.clock.id}(clock)
  );

`ifndef EQUISTIM_PORTS_ONLY
<#list design.registers as signal>
  wire [${signal.width - 1}:0] register_${signal?index} = dut.${signal.id};
</#list>
`endif

  task automatic fail(input string why);
    if (!failed) $display("EQUISTIM FAIL %s", why);
    failed = 1'b1;
    $fatal(1);
  endtask

  task automatic mismatch(input string name, input string found, input string wanted);
    fail($sformatf("trace %0d cycle %0d signal %s: is 'h%s, expected 'h%s", trace, cycle, name, found, wanted));
  endtask

  task automatic compare;
    begin
`ifndef EQUISTIM_PORTS_ONLY
<#list design.registers as signal><@compare signal "register_${signal?index}"/></#list>
`endif
<#list design.outputs as signal><@compare signal "output_${signal?index}"/></#list>
    end
  endtask

  task automatic read_row;
    logic [255:0] chunk;
    for (int i = CHUNKS - 1; i >= 0; i--) begin
      if ($fscanf(file, "%h", chunk) != 1) fail("vectors.txt is cut off");
      row[256*i+:256] = chunk;
    end
  endtask

  // Inputs change on the inactive edge, and values are compared just before the active one.
  task automatic play_row(input bit checked, input bit clocked);
    drive = row;
    #4 if (checked) compare();
    #1 if (clocked) clock = !IDLE;
    #5 clock = IDLE;
  endtask

  task automatic play_trace;
    for (cycle = 0; cycle <= CYCLES; cycle++) begin
      read_row();
      if (cycle == 0) begin
        load = 1'b1;
        play_row(1'b0, 1'b1);
        load = 1'b0;
      end
      play_row(1'b1, cycle < CYCLES);
    end
  endtask

  initial begin
    int fields, format, width, cycles;
    if (!$value$plusargs("trace=%d", only)) only = -1;
    file = $fopen("vectors.txt", "r");
    if (file == 0) fail("cannot open vectors.txt; run the simulation in the output folder");
    fields = $fscanf(file, "equistim-vectors %d %d %d %d", format, width, cycles, traces);
    if (fields != 4 || format != 1 || width != WIDTH || cycles != CYCLES)
      fail("vectors.txt was not written for this testbench");
    replayed = 0;
    for (longint n = 0; n < traces && (only < 0 || replayed == 0); n++) begin
      if ($fscanf(file, " trace %d", trace) != 1) fail("vectors.txt is cut off");
      if (only < 0 || only == trace) begin
        play_trace();
        replayed++;
      end else begin
        repeat (CYCLES + 1) read_row();
      end
    end
    if (replayed == 0) fail($sformatf("trace %0d is not in vectors.txt", only));
    if (!failed) $display("EQUISTIM PASS %0d trace(s) of %0d cycle(s)", replayed, CYCLES);
    $finish;
  end
endmodule
