// AMBA AXI4-Lite. Five valid-ready channels; responses come in the order of their requests.
typedef enum logic [1:0] {OKAY, EXOKAY, SLVERR, DECERR} response_e;

(* unless = "awlen arlen" *)
module axi4_lite #(
    parameter int AWADDR_WIDTH = 32,
    parameter int WDATA_WIDTH = 32,
    parameter int WSTRB_WIDTH = 4,
    parameter int ARADDR_WIDTH = 32,
    parameter int RDATA_WIDTH = 32
) (
    input logic clk,
    input logic rst,
    (* requester, handshake, group = "write" *) input logic awvalid,
    (* responder, handshake, group = "write" *) input logic awready,
    (* requester, address *) input logic [AWADDR_WIDTH-1:0] awaddr = '0,
    (* requester *) input logic [2:0] awprot = '0,
    (* requester, handshake, group = "write" *) input logic wvalid,
    (* responder, handshake, group = "write" *) input logic wready,
    (* requester *) input logic [WDATA_WIDTH-1:0] wdata = '0,
    (* requester *) input logic [WSTRB_WIDTH-1:0] wstrb = '1,
    (* responder, handshake, group = "write" *) input logic bvalid,
    (* requester, handshake, group = "write" *) input logic bready,
    (* responder *) input logic [1:0] bresp = '0,
    (* requester, handshake, group = "read" *) input logic arvalid,
    (* responder, handshake, group = "read" *) input logic arready,
    (* requester, address *) input logic [ARADDR_WIDTH-1:0] araddr = '0,
    (* requester *) input logic [2:0] arprot = '0,
    (* responder, handshake, group = "read" *) input logic rvalid,
    (* requester, handshake, group = "read" *) input logic rready,
    (* responder *) input logic [RDATA_WIDTH-1:0] rdata = '0,
    (* responder *) input logic [1:0] rresp = '0,

    output logic idle,
    output logic [1:0] write_start,
    output logic write_done,
    output logic [AWADDR_WIDTH-1:0] write_address,
    output logic [WDATA_WIDTH-1:0] write_data,
    output logic write_data_taken,
    output response_e write_response,
    output logic [WSTRB_WIDTH-1:0] write_strobe,
    output logic write_strobe_taken,
    output logic [2:0] write_protection,
    output logic read_start,
    output logic read_done,
    output logic [ARADDR_WIDTH-1:0] read_address,
    output logic [RDATA_WIDTH-1:0] read_rdata,
    output response_e read_response,
    output logic [2:0] read_protection
);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  // How many requests of a channel were taken, and are not answered yet.
  localparam logic [3:0] MOST = 15;
  logic [3:0] addresses, words, reads;
  function automatic logic [3:0] counted(logic [3:0] open, logic asked, logic answered);
    return open + 4'(asked) - 4'(answered && open != 0);
  endfunction

  logic started;  // an edge has passed since the reset
  logic aw_waiting, w_waiting, b_waiting, ar_waiting, r_waiting;
  always_ff @(posedge clk) begin
    started <= !rst;
    aw_waiting <= !rst && awvalid && !awready;
    w_waiting <= !rst && wvalid && !wready;
    b_waiting <= !rst && bvalid && !bready;
    ar_waiting <= !rst && arvalid && !arready;
    r_waiting <= !rst && rvalid && !rready;
    addresses <= rst ? '0 : counted(addresses, awvalid && awready, write_done);
    words <= rst ? '0 : counted(words, wvalid && wready, write_done);
    reads <= rst ? '0 : counted(reads, arvalid && arready, read_done);
  end

  requester_starts_idle: assume property (!started |-> !awvalid && !wvalid && !arvalid);
  requester_holds_aw: assert property (aw_waiting |-> awvalid && $stable({awaddr, awprot}));
  requester_holds_w: assert property (w_waiting |-> wvalid && $stable({wdata, wstrb}));
  requester_holds_ar: assert property (ar_waiting |-> arvalid && $stable({araddr, arprot}));

  responder_answers_writes: assert property (bvalid && !b_waiting |-> addresses != 0 && words != 0);
  responder_answers_reads: assert property (rvalid && !r_waiting |-> reads != 0);
  responder_holds_b: assert property (b_waiting |-> bvalid && $stable(bresp));
  responder_holds_r: assert property (r_waiting |-> rvalid && $stable({rdata, rresp}));
  responder_has_no_exclusive_write: assert property (bvalid |-> bresp != EXOKAY);
  responder_has_no_exclusive_read: assert property (rvalid |-> rresp != EXOKAY);

  // Either side keeps the counters from overflowing.
  wire [2:0] full = {addresses == MOST, words == MOST, reads == MOST};
  requester_stays_countable: assume property (({awvalid, wvalid, arvalid} & full) == '0);
  responder_stays_countable: assume property (({awready, wready, arready} & full) == '0);

  assign idle = !awvalid && !wvalid && !arvalid && addresses == 0 && words == 0 && reads == 0;
  assign write_start = {wvalid && !w_waiting, awvalid && !aw_waiting};
  assign write_done = bvalid && bready;
  assign write_address = awaddr;
  assign write_data = wdata;
  assign write_data_taken = write_start[1];
  assign write_response = response_e'(bresp);
  assign write_strobe = wstrb;
  assign write_strobe_taken = write_start[1];
  assign write_protection = awprot;
  assign read_start = arvalid && !ar_waiting;
  assign read_done = rvalid && rready;
  assign read_address = araddr;
  assign read_rdata = rdata;
  assign read_response = response_e'(rresp);
  assign read_protection = arprot;
endmodule
