// AMBA AXI-Stream. The requester is the transmitter, and the responder is the receiver.
module axi_stream #(
    parameter int TDATA_WIDTH = 8,
    parameter int TKEEP_WIDTH = 1,
    parameter int TSTRB_WIDTH = 1,
    parameter int TID_WIDTH = 1,
    parameter int TDEST_WIDTH = 1,
    parameter int TUSER_WIDTH = 1,
    parameter bit HAS_TKEEP = 1
) (
    input logic clk,
    input logic rst,
    (* requester, handshake *) input logic tvalid,
    (* responder, handshake *) input logic tready = '1,
    (* requester *) input logic [TDATA_WIDTH-1:0] tdata = '0,
    (* requester *) input logic [TKEEP_WIDTH-1:0] tkeep = '1,
    (* requester *) input logic [TSTRB_WIDTH-1:0] tstrb = '0,
    (* requester *) input logic tlast = '1,
    (* requester *) input logic [TID_WIDTH-1:0] tid = '0,
    (* requester *) input logic [TDEST_WIDTH-1:0] tdest = '0,
    (* requester *) input logic [TUSER_WIDTH-1:0] tuser = '0,

    output logic idle,
    output logic transfer_start,
    output logic transfer_done,
    output logic transfer_dropped,
    output logic [TDATA_WIDTH-1:0] transfer_data,
    output logic transfer_last,
    output logic [TKEEP_WIDTH-1:0] transfer_keep,
    output logic [TSTRB_WIDTH-1:0] transfer_strobe,
    output logic [TID_WIDTH-1:0] transfer_id,
    output logic [TDEST_WIDTH-1:0] transfer_dest,
    output logic [TUSER_WIDTH-1:0] transfer_user
);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  localparam int WIDTH =
      TDATA_WIDTH + TKEEP_WIDTH + TSTRB_WIDTH + 1 + TID_WIDTH + TDEST_WIDTH + TUSER_WIDTH;
  wire [WIDTH-1:0] payload = {tdata, tkeep, tstrb, tlast, tid, tdest, tuser};

  logic started;  // an edge has passed since the reset
  logic waiting;  // the cycle before had an offer that was not taken
  logic [WIDTH-1:0] offered;
  always_ff @(posedge clk) begin
    started <= !rst;
    waiting <= !rst && tvalid && !tready;
    offered <= payload;
  end

  requester_starts_idle: assume property (!started |-> !tvalid);
  requester_holds_valid: assert property (waiting |-> tvalid);
  requester_holds_payload: assert property (waiting && tvalid |-> payload == offered);
  requester_strobes_kept_bytes: assert property (tvalid && HAS_TKEEP |-> (tstrb & ~tkeep) == '0);

  assign idle = !tvalid;
  assign transfer_dropped = waiting && (!tvalid || payload != offered);
  assign transfer_start = tvalid && (!waiting || transfer_dropped);
  assign transfer_done = tvalid && tready;
  assign transfer_data = tdata;
  assign transfer_last = tlast;
  assign transfer_keep = tkeep;
  assign transfer_strobe = tstrb;
  assign transfer_id = tid;
  assign transfer_dest = tdest;
  assign transfer_user = tuser;
endmodule
