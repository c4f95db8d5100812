// Every kind of port that is more than a vector, with the clock and the reset inside an interface.
package ports_pkg;
  typedef enum logic [1:0] {IDLE, READ, WRITE, FLUSH} op_t;
  typedef struct {
    op_t op;
    logic [2:0] size;
  } request_t;
endpackage

interface link #(parameter int W = 2) (input logic clk);
  logic rst, valid, ready;
  logic [W-1:0] data;
  modport target(input clk, rst, valid, data, output ready);
endinterface

module ports (
    link.target b,
    input ports_pkg::request_t request,
    input logic [3:0] d[2],
    inout wire [1:0] io,
    output logic [3:0] q[1:0],
    output ports_pkg::request_t last
);
  logic drives;
  assign io[0] = drives ? q[0][0] : 1'bz;
  assign io[1] = drives ? 1'bz : q[1][0];

  always_ff @(posedge b.clk) begin
    if (b.rst) begin
      {drives, b.ready, q[0], q[1], last.size} <= '0;
      last.op <= ports_pkg::IDLE;
    end else begin
      drives <= b.valid;
      b.ready <= !b.ready;
      q[0] <= d[0] + 4'(b.data);
      q[1] <= d[1] ^ 4'(io);
      if (request.op != ports_pkg::IDLE) last <= request;
    end
  end
endmodule
