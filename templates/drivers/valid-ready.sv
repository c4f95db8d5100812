// A driver of a valid-ready stream: an item is offered until it is taken.
module valid_ready_driver #(
    parameter int LINGER = 0
) (
    input  logic clk,
    input  logic rst,
    input  logic start,
    output logic busy,

    input  logic ready,
    output logic valid,
    output logic uses_data,
    output logic uses_sideband
);
  logic waiting;
  logic [$clog2(LINGER+2)-1:0] lingering;
  wire offering = start || waiting;

  always_ff @(posedge clk) begin
    waiting <= !rst && offering && !ready;
    if (rst) lingering <= 0;
    else if (offering && ready) lingering <= LINGER;
    else if (lingering != 0) lingering <= lingering - 1;
  end

  assign busy = waiting || lingering != 0;
  assign {valid, uses_data, uses_sideband} = {3{start || busy}};
endmodule
