// A Wishbone driver: an item is one cycle of one transfer. Where the bus has a stall, the strobe
// ends as soon as the request is taken.
module wishbone_driver #(
    parameter int LINGER = 0,
    parameter bit PIPELINED = 0
) (
    input  logic clk,
    input  logic rst,
    input  logic start,
    output logic busy,
    output logic legal,

    input  logic ack,
    input  logic err,
    input  logic rty,
    input  logic stall,
    input  logic we,
    input  logic [2:0] cti,
    output logic cyc,
    output logic stb,
    output logic uses_we,
    output logic uses_adr,
    output logic uses_dat_w,
    output logic uses_sel,
    output logic uses_cti
);
  logic waiting, stalled;
  logic [$clog2(LINGER+2)-1:0] lingering;
  wire open = start || waiting;
  wire answered = ack || err || rty;

  always_ff @(posedge clk) begin
    waiting <= !rst && open && !answered;
    stalled <= !rst && stb && stall && !answered;
    if (rst) lingering <= 0;
    else if (open && answered) lingering <= LINGER;
    else if (lingering != 0) lingering <= lingering - 1;
  end

  assign busy = waiting || lingering != 0;
  assign legal = !start || cti == 0;  // no bursts
  assign cyc = start || busy;
  assign stb = PIPELINED ? start || stalled : cyc;
  assign {uses_we, uses_adr, uses_sel, uses_cti} = {4{stb}};
  assign uses_dat_w = stb && we;
endmodule
