// AMBA 3 AHB-Lite. The address phase of a transfer overlaps the data phase of the one before.
// A subordinate may have both hready_in, the bus's own signal, and hreadyout. Where hsel is low,
// the requester's side then plays the other subordinates too.
typedef enum logic {READ, WRITE} kind_e;
typedef enum logic {OKAY, ERROR} response_e;
typedef enum logic [2:0] {SINGLE, INCR, WRAP4, INCR4, WRAP8, INCR8, WRAP16, INCR16} burst_e;

module ahb_lite #(
    parameter int HADDR_WIDTH = 32,
    parameter int HWDATA_WIDTH = 32,
    parameter int HRDATA_WIDTH = 32,
    parameter int HPROT_WIDTH = 4,
    parameter int HRESP_WIDTH = 1,
    parameter bit HAS_HSIZE = 1,
    parameter bit HAS_HREADY_IN = 1
) (
    input logic clk,
    input logic rst,
    (* requester, handshake, also = "hselx" *) input logic hsel = '1,
    (* requester, handshake *) input logic [1:0] htrans,
    (* requester *) input logic hwrite = '0,
    (* requester, address *) input logic [HADDR_WIDTH-1:0] haddr,
    (* requester *) input logic [2:0] hsize = '0,
    (* requester *) input logic [2:0] hburst = 3'd1,
    (* requester *) input logic [HPROT_WIDTH-1:0] hprot = '0,
    (* requester, also = "hmasterlock" *) input logic hmastlock = '0,
    (* requester *) input logic [HWDATA_WIDTH-1:0] hwdata = '0,
    (* requester, also = "hready" *) input logic hready_in = '1,
    (* responder, handshake, also = "hready hreadyresp" *) input logic hreadyout = '1,
    (* responder *) input logic [HRESP_WIDTH-1:0] hresp = '0,
    (* responder *) input logic [HRDATA_WIDTH-1:0] hrdata = '0,

    output logic idle,
    output logic transfer_start,
    output logic transfer_done,
    output kind_e transfer_kind,
    output logic [HADDR_WIDTH-1:0] transfer_address,
    output logic [HWDATA_WIDTH-1:0] transfer_wdata,
    output logic transfer_wdata_taken,
    output logic [HRDATA_WIDTH-1:0] transfer_rdata,
    output response_e transfer_response,
    output logic [2:0] transfer_size,
    output burst_e transfer_burst,
    output logic [HPROT_WIDTH-1:0] transfer_protection
);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  localparam logic [1:0] IDLE = 0, BUSY = 1, NONSEQ = 2, SEQ = 3;
  localparam int DATA_WIDTH = HWDATA_WIDTH > HRDATA_WIDTH ? HWDATA_WIDTH : HRDATA_WIDTH;
  localparam logic [2:0] WIDEST = 3'($clog2((DATA_WIDTH + 7) / 8));
  localparam int PAGE = HADDR_WIDTH < 10 ? HADDR_WIDTH : 10;  // no burst leaves its kilobyte

  wire active = htrans == NONSEQ || htrans == SEQ;
  wire continues = htrans == SEQ || htrans == BUSY;
  wire fixed = hburst > INCR;
  wire wraps = fixed && !hburst[0];
  wire [2:0] size = HAS_HSIZE ? hsize : WIDEST;
  wire [4:0] beats = fixed ? 5'd2 << hburst[2:1] : 5'd1;
  wire [11:0] offset = 12'(haddr[PAGE-1:0]);
  wire [11:0] span = 12'(beats) << size;

  logic ours, others;  // whose data phase this is, if anybody's
  logic writing;
  logic stalled;  // the cycle before was a wait state
  logic failing;  // the cycle before was the first of an error response
  logic failed;  // the burst has had an error, so it may end early
  logic bursting;  // the burst may go on
  logic [3:0] left;  // the beats that the burst still has; for INCR, until it has had 16
  logic owing;  // the burst has a fixed length
  logic [PAGE-1:0] before_now;  // the address of the cycle before
  logic [1:0] previous;  // and its htrans
  wire hready = HAS_HREADY_IN ? hready_in : hreadyout;

  always_ff @(posedge clk) begin
    before_now <= haddr[PAGE-1:0];
    previous <= htrans;
    stalled <= !hready;
    failing <= ours && hresp[0] && !hready;
    if (ours && hresp[0] && !hready) failed <= 1'b1;
    if (hready) begin
      ours <= active && hsel;
      others <= active && !hsel;
      writing <= active && hwrite;
      if (!continues) failed <= 1'b0;
      if (htrans == IDLE) {bursting, owing, left} <= '0;
      if (htrans == NONSEQ) {owing, left} <= {fixed, hburst == INCR ? 4'd15 : 4'(beats - 1)};
      if (htrans == SEQ && left != 0) left <= left - 1;
      if (active) bursting <= hburst == INCR || (htrans == NONSEQ ? fixed : left > 1);
    end
    if (rst) {ours, others, writing, stalled, failing, failed, bursting, owing, left} <= '0;
  end

  wire [HPROT_WIDTH+8:0] control = {hsel, hwrite, hsize, hburst, hprot, hmastlock};
  wire [11:0] stepped = 12'(before_now) + (previous[1] && !stalled ? 12'd1 << size : 12'd0);
  wire [11:0] expected = wraps ? 12'(before_now) & ~(span - 1) | stepped & (span - 1) : stepped;
  wire cancels = failing && htrans == IDLE;

  requester_holds_address: assert property (
      stalled && previous[1] && !cancels |-> htrans == previous && $stable({haddr, control}));
  requester_holds_data: assert property (stalled && ours && writing |-> $stable(hwdata));
  requester_fits_bus: assert property (active |-> size <= WIDEST);
  requester_aligns: assert property (active |-> (offset & (12'd1 << size) - 1) == 0);
  requester_begins_bursts: assert property (continues |-> bursting && previous != IDLE);
  requester_ends_bursts: assert property (owing && left != 0 && !failed |-> continues);
  requester_keeps_control: assert property (
      continues |-> $stable(control) && $stable(haddr >> PAGE));
  requester_steps_address: assert property (continues |-> offset == expected);
  requester_stays_in_page: assert property (
      htrans == NONSEQ && fixed |-> (wraps ? span : offset + span) <= 12'd1 << PAGE);
  requester_routes_ready: assume property (
      HAS_HREADY_IN && !others |-> hready_in == (ours ? hreadyout : 1'b1));
  requester_keeps_bursts_short: assume property (continues && hburst == INCR |-> left != 0);
  // With no hready_in, the subordinate is alone on its bus.
  requester_selects_only_one: assume property (!HAS_HREADY_IN && active |-> hsel);

  responder_answers_idle_at_once: assert property (!ours && !others |-> hreadyout && !hresp[0]);
  responder_fails_in_two_cycles: assert property (ours |-> (hresp[0] && hreadyout) == failing);
  responder_neither_retries_nor_splits: assert property (hresp >> 1 == '0);

  assign idle = htrans == IDLE && !ours && !others;
  assign transfer_start = active && hsel && hready;
  assign transfer_done = ours && hready;
  assign transfer_kind = kind_e'(hwrite);
  assign transfer_address = haddr;
  assign transfer_wdata = hwdata;
  assign transfer_wdata_taken = transfer_done;
  assign transfer_rdata = hrdata;
  assign transfer_response = response_e'(hresp[0]);
  assign transfer_size = hsize;
  assign transfer_burst = burst_e'(hburst);
  assign transfer_protection = hprot;
endmodule
