// A valid-ready handshake. The requester offers a payload, and keeps offering it until it is taken.
module valid_ready #(
    parameter int DATA_WIDTH = 8,
    parameter int SIDEBAND_WIDTH = 1
) (
    input logic clk,
    input logic rst,
    (* requester, handshake, also = "vld val" *) input logic valid,
    (* responder, handshake, also = "rdy" *) input logic ready,
    (* requester, also = "dat payload bits" *) input logic [DATA_WIDTH-1:0] data = '0,
    (* requester, rest *) input logic [SIDEBAND_WIDTH-1:0] sideband = '0,

    output logic idle,
    output logic transfer_start,
    output logic transfer_done,
    output logic transfer_dropped,
    output logic [DATA_WIDTH-1:0] transfer_data,
    output logic [SIDEBAND_WIDTH-1:0] transfer_sideband
);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  logic waiting;  // the cycle before had an offer that was not taken
  logic [DATA_WIDTH+SIDEBAND_WIDTH-1:0] offered;
  always_ff @(posedge clk) begin
    waiting <= !rst && valid && !ready;
    offered <= {data, sideband};
  end

  requester_holds_valid: assert property (waiting |-> valid);
  requester_holds_payload: assert property (waiting && valid |-> {data, sideband} == offered);

  assign idle = !valid;
  assign transfer_dropped = waiting && (!valid || {data, sideband} != offered);
  assign transfer_start = valid && (!waiting || transfer_dropped);
  assign transfer_done = valid && ready;
  assign transfer_data = data;
  assign transfer_sideband = sideband;
endmodule
