// Wishbone B4: classic cycles, or pipelined ones if there is a stall signal.
typedef enum logic {READ, WRITE} kind_e;
typedef enum logic [1:0] {OKAY, ERROR, RETRY} response_e;

module wishbone #(
    parameter int ADR_WIDTH = 32,
    parameter int DAT_W_WIDTH = 32,
    parameter int DAT_R_WIDTH = 32,
    parameter int SEL_WIDTH = 4,
    parameter bit HAS_STALL = 0
) (
    input logic clk,
    input logic rst,
    (* requester, also = "cycle" *) input logic cyc,
    (* requester, handshake, also = "strobe" *) input logic stb,
    (* requester, also = "wen" *) input logic we = '0,
    (* requester, address, also = "addr" *) input logic [ADR_WIDTH-1:0] adr = '0,
    (* requester, also = "dat data wdata wdat datwr datmosi" *)
    input logic [DAT_W_WIDTH-1:0] dat_w = '0,
    (* requester *) input logic [SEL_WIDTH-1:0] sel = '1,
    (* requester *) input logic [2:0] cti = '0,
    (* responder, handshake *) input logic ack,
    (* responder *) input logic err = '0,
    (* responder *) input logic rty = '0,
    (* responder, handshake *) input logic stall = '0,
    (* responder, also = "dat data rdata rdat datrd datmiso" *)
    input logic [DAT_R_WIDTH-1:0] dat_r = '0,

    output logic idle,
    output logic transfer_start,
    output logic transfer_done,
    output logic transfer_dropped,
    output kind_e transfer_kind,
    output logic [ADR_WIDTH-1:0] transfer_address,
    output logic [DAT_W_WIDTH-1:0] transfer_wdata,
    output logic [DAT_R_WIDTH-1:0] transfer_rdata,
    output response_e transfer_response,
    output logic [SEL_WIDTH-1:0] transfer_strobe
);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  wire request = cyc && stb;
  wire answer = ack || err || rty;
  wire taken = request && (HAS_STALL ? !stall : answer);

  localparam logic [3:0] MOST = 15;
  logic [3:0] open;  // pipelined requests that were taken, and are not answered yet
  logic started;  // an edge has passed since the reset
  logic waiting;  // the cycle before had a request that was not taken
  always_ff @(posedge clk) begin
    started <= !rst;
    waiting <= !rst && request && !taken;
    open <= rst || !cyc || !HAS_STALL ? '0 : open + 4'(taken) - 4'(answer && (taken || open != 0));
  end

  requester_starts_idle: assume property (!started |-> !cyc);
  requester_strobes_in_cycle: assume property (stb |-> cyc);
  requester_holds_strobe: assert property (waiting && cyc |-> stb);
  requester_holds_control: assert property (waiting && request |-> $stable({we, adr, sel}));
  requester_holds_data: assert property (waiting && request && we |-> $stable(dat_w));
  // A requester may abandon a cycle, or announce a burst. The stimuli do neither.
  requester_awaits_answer: assume property (waiting || open != 0 |-> cyc);
  // Many a pipelined responder relies on this.
  requester_keeps_direction: assume property (
      HAS_STALL && started && (open != 0 || (stb && $past(stb))) |-> $stable(we));
  requester_announces_no_burst: assume property (cti == '0);

  responder_answers_once: assert property ($onehot0({ack, err, rty}));
  responder_answers_requests: assert property (answer && cyc |-> open != 0 || taken);
  responder_answers_in_cycle: assume property (answer |-> cyc);

  // Either side keeps the counter from overflowing.
  requester_stays_countable: assume property (open == MOST |-> !stb);
  responder_stays_countable: assume property (open == MOST |-> stall);

  assign idle = !cyc;
  assign transfer_start = HAS_STALL ? taken : request && !waiting;
  assign transfer_done = answer && (HAS_STALL ? cyc : request);
  assign transfer_dropped = HAS_STALL ? !cyc : !request;
  assign transfer_kind = kind_e'(we);
  assign transfer_address = adr;
  assign transfer_wdata = dat_w;
  assign transfer_rdata = dat_r;
  assign transfer_response = err ? ERROR : rty ? RETRY : OKAY;
  assign transfer_strobe = sel;
endmodule
