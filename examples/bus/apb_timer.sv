// A timer on an APB bus. Its control register takes a write only after two keys in a row.
module apb_timer (
    input  logic        pclk,
    input  logic        presetn,
    input  logic        psel,
    input  logic        penable,
    input  logic        pwrite,
    input  logic [ 1:0] paddr,
    input  logic [15:0] pwdata,
    output logic [15:0] prdata,
    output logic        pready,
    output logic        irq
);
  localparam logic [1:0] KEY = 2'd0, CONTROL = 2'd1, STATUS = 2'd2;

  typedef enum logic [1:0] {
    LOCKED,
    HALF_OPEN,
    OPEN
  } lock_e;

  lock_e lock;
  logic waited;
  logic running;
  logic [3:0] remaining;

  wire access = psel && penable;
  wire writing = access && pready && pwrite;

  assign pready = !pwrite || waited;  // a write has one wait state
  assign prdata = paddr == STATUS ? {11'd0, irq, remaining} : 16'd0;

  always_ff @(posedge pclk or negedge presetn) begin
    if (!presetn) begin
      lock <= LOCKED;
      waited <= 1'b0;
      running <= 1'b0;
      remaining <= '0;
      irq <= 1'b0;
    end else begin
      waited <= access && !pready;
      if (running) remaining <= remaining - 1'b1;
      if (running && remaining == 1) begin
        running <= 1'b0;
        irq <= 1'b1;
      end
      if (writing) begin
        lock <= LOCKED;
        if (paddr == KEY && pwdata == 16'hc0de) lock <= HALF_OPEN;
        if (paddr == KEY && pwdata == 16'hfeed && lock == HALF_OPEN) lock <= OPEN;
        if (paddr == CONTROL && lock == OPEN) {running, remaining} <= pwdata[4:0];
        if (paddr == STATUS) irq <= 1'b0;
      end
    end
  end
endmodule
