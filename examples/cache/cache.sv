// A direct-mapped, write-back cache of one-word lines, with its control apart from its data.
module cache_control #(
    parameter int INDEX = 2,
    parameter int TAG   = 2
) (
    input  logic                 clk,
    input  logic                 rst_n,
    input  logic                 request,
    input  logic                 write,
    input  logic [TAG+INDEX-1:0] address,
    input  logic                 mem_done,
    output logic                 ready,
    output logic                 mem_read,
    output logic                 mem_write,
    output logic                 storing,
    output logic [    INDEX-1:0] index
);
  typedef enum logic [1:0] {
    IDLE,
    LOOKUP,
    EVICT,
    FILL
  } state_e;

  localparam int LINES = 1 << INDEX;

  state_e state;
  logic is_write;
  logic [TAG-1:0] tag;
  logic [LINES-1:0] valid, dirty;
  logic [TAG*LINES-1:0] tags;

  wire hit = valid[index] && tags[TAG*index+:TAG] == tag;

  assign ready = state == IDLE;
  assign mem_write = state == EVICT;
  assign mem_read = state == FILL;
  assign storing = state == LOOKUP && hit && is_write;

  always_ff @(posedge clk) begin
    if (!rst_n) begin
      state <= IDLE;
      {is_write, tag, index} <= '0;
      valid <= '0;
      dirty <= '0;
      tags <= '0;
    end else begin
      case (state)
        IDLE:
        if (request) begin
          {is_write, tag, index} <= {write, address};
          state <= LOOKUP;
        end
        LOOKUP: begin
          if (storing) dirty[index] <= 1'b1;
          if (hit) state <= IDLE;
          else if (dirty[index]) state <= EVICT;
          else state <= FILL;
        end
        EVICT: if (mem_done) state <= FILL;
        FILL:
        if (mem_done) begin
          valid[index] <= 1'b1;
          dirty[index] <= 1'b0;
          tags[TAG*index+:TAG] <= tag;
          state <= LOOKUP;
        end
      endcase
    end
  end
endmodule

module cache #(
    parameter int WIDTH = 128
) (
    input  logic             clk,
    input  logic             rst_n,
    input  logic             request,
    input  logic             write,
    input  logic [      3:0] address,
    input  logic [WIDTH-1:0] write_data,
    output logic             ready,
    output logic [WIDTH-1:0] read_data,
    output logic             mem_read,
    output logic             mem_write,
    input  logic [WIDTH-1:0] mem_data,
    input  logic             mem_done
);
  logic storing;
  logic [1:0] index;
  logic [WIDTH-1:0] pending;
  logic [WIDTH-1:0] lines[4];

  cache_control control (.*);

  assign read_data = lines[index];

  always_ff @(posedge clk) begin
    if (ready && request) pending <= write_data;
    if (storing) lines[index] <= pending;
    else if (mem_read && mem_done) lines[index] <= mem_data;
  end
endmodule
