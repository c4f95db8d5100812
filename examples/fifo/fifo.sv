// A first-in, first-out buffer. DEPTH is a power of two.
module fifo #(
    parameter int DEPTH = 8,
    parameter int WIDTH = 32
) (
    input  logic             clk,
    input  logic             rst_n,
    input  logic             push,
    input  logic [WIDTH-1:0] data_in,
    input  logic             pop,
    output logic [WIDTH-1:0] data_out,
    output logic             full,
    output logic             empty
);
  localparam int BITS = $clog2(DEPTH);

  logic [WIDTH-1:0] mem[DEPTH];
  logic [BITS-1:0] wr_ptr, rd_ptr;
  logic [BITS:0] count;

  wire writing = push && !full;
  wire reading = pop && !empty;

  assign full = count[BITS];
  assign empty = count == 0;
  assign data_out = mem[rd_ptr];

  always_ff @(posedge clk) if (writing) mem[wr_ptr] <= data_in;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      wr_ptr <= '0;
      rd_ptr <= '0;
      count  <= '0;
    end else begin
      if (writing) wr_ptr <= wr_ptr + 1'b1;
      if (reading) rd_ptr <= rd_ptr + 1'b1;
      if (writing && !reading) count <= count + 1'b1;
      if (reading && !writing) count <= count - 1'b1;
    end
  end
endmodule
