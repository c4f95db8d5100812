// AMBA APB, versions 2 to 4. A transfer is one setup cycle, and then access cycles until pready.
typedef enum logic {READ, WRITE} kind_e;
typedef enum logic {OKAY, ERROR} response_e;

module apb #(
    parameter int PSEL_WIDTH = 1,
    parameter int PADDR_WIDTH = 32,
    parameter int PWDATA_WIDTH = 32,
    parameter int PRDATA_WIDTH = 32,
    parameter int PSTRB_WIDTH = 4
) (
    input logic clk,
    input logic rst,
    (* requester, handshake, also = "pselx" *) input logic [PSEL_WIDTH-1:0] psel,
    (* requester, handshake, also = "pen" *) input logic penable,
    (* requester *) input logic pwrite,
    (* requester, address *) input logic [PADDR_WIDTH-1:0] paddr = '0,
    (* requester *) input logic [PWDATA_WIDTH-1:0] pwdata = '0,
    (* requester, also = "pwstrb" *) input logic [PSTRB_WIDTH-1:0] pstrb = '0,
    (* requester *) input logic [2:0] pprot = '0,
    (* responder, handshake *) input logic pready = '1,
    (* responder *) input logic [PRDATA_WIDTH-1:0] prdata = '0,
    (* responder, also = "pslaveerr perr" *) input logic pslverr = '0,

    output logic idle,
    output logic transfer_start,
    output logic transfer_done,
    output logic transfer_dropped,
    output kind_e transfer_kind,
    output logic [PADDR_WIDTH-1:0] transfer_address,
    output logic [PWDATA_WIDTH-1:0] transfer_wdata,
    output logic [PRDATA_WIDTH-1:0] transfer_rdata,
    output response_e transfer_response,
    output logic [PSTRB_WIDTH-1:0] transfer_strobe,
    output logic [2:0] transfer_protection,
    output logic [PSEL_WIDTH-1:0] transfer_select
);
  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  wire selected = psel != '0;
  wire setup = selected && !penable;
  wire access = selected && penable;

  logic open;  // a transfer has had its setup cycle, and has not ended
  always_ff @(posedge clk) open <= !rst && selected && !(penable && pready);

  requester_selects_one: assert property ($onehot0(psel));
  requester_sets_up_first: assert property (access |-> open);
  requester_completes: assert property (open |-> access);
  requester_holds_control: assert property (open |-> $stable({psel, pwrite, paddr, pstrb, pprot}));
  requester_holds_data: assert property (open && pwrite |-> $stable(pwdata));
  requester_strobes_writes_only: assert property (selected && !pwrite |-> pstrb == '0);
  // The specification does not demand these, but many a bench does.
  requester_enables_selected: assume property (penable |-> selected);
  requester_holds_unused_data: assume property (open && !pwrite |-> $stable(pwdata));
  responder_fails_at_end: assume property (pslverr |-> access && pready);

  assign idle = !selected;
  assign transfer_start = setup;
  assign transfer_done = access && pready;
  assign transfer_dropped = !access;
  assign transfer_kind = kind_e'(pwrite);
  assign transfer_address = paddr;
  assign transfer_wdata = pwdata;
  assign transfer_rdata = prdata;
  assign transfer_response = response_e'(pslverr);
  assign transfer_strobe = pstrb;
  assign transfer_protection = pprot;
  assign transfer_select = PSEL_WIDTH > 1 ? psel : '0;
endmodule
