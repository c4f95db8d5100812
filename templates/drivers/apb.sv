// An APB driver: an item is one setup cycle, and then access cycles until pready.
module apb_driver #(
    parameter int LINGER = 0
) (
    input  logic clk,
    input  logic rst,
    input  logic start,
    output logic busy,
    output logic legal,

    input  logic pready,
    input  logic pwrite,
    input  logic [127:0] pstrb,
    output logic psel,
    output logic penable,
    output logic uses_pwrite,
    output logic uses_paddr,
    output logic uses_pwdata,
    output logic uses_pstrb,
    output logic uses_pprot
);
  logic waiting;
  logic [$clog2(LINGER+2)-1:0] lingering;

  always_ff @(posedge clk) begin
    waiting <= !rst && (start || (waiting && !pready));
    if (rst) lingering <= 0;
    else if (waiting && pready) lingering <= LINGER;
    else if (lingering != 0) lingering <= lingering - 1;
  end

  assign busy = waiting || lingering != 0;
  assign legal = !start || pwrite || pstrb == 0;
  assign psel = start || busy;
  assign penable = busy;
  assign {uses_pwrite, uses_paddr, uses_pstrb, uses_pprot} = {4{psel}};
  assign uses_pwdata = psel && pwrite;
endmodule
