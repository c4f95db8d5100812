interface channel;
  logic valid, ready;
  logic [7:0] data;
  modport sink(input valid, data, output ready);
endinterface

typedef struct packed {logic [7:0] addr;} address_t;
typedef struct packed {
  address_t ar;
  logic ar_valid, r_ready;
} request_t;
typedef struct packed {logic ar_ready, r_valid;} response_t;

module names (
    input logic clk,
    input logic in_valid, in_last, input logic [7:0] in_data, input logic [1:0] in_tag,
    input logic deqReady,
    channel.sink link,
    input logic twice_valid, input logic [7:0] twice_data, twice_dat,
    input logic pipe_valid_i, pipe_ready_i,
    input logic lone_valid,
    input logic Cfg_PSEL, Cfg_PENABLE, Cfg_PWRITE, input logic [7:2] Cfg_PADDR,
    input logic i_wb_ack, input logic [7:0] i_wb_data,
    input logic [1:0] many_tvalid, input logic [15:0] many_tdata,
    input request_t slv_req_i,
    input logic full_arvalid, full_rready, input logic [7:0] full_arlen,
    input logic push, flag, input logic [7:0] word,
    output logic in_ready, deqValid, twice_ready, pipe_ready_o, pipe_valid_o, lone_taken,
    output logic o_wb_cyc, o_wb_stb, full_arready, full_rvalid, full,
    output logic [7:0] deqData, o_wb_data,
    output logic [1:0] many_tready,
    output response_t slv_resp_o
);
  always_ff @(posedge clk) begin
    {in_ready, deqValid, twice_ready, pipe_ready_o, pipe_valid_o, lone_taken, link.ready} <= word[6:0];
    {o_wb_cyc, o_wb_stb, full_arready, full_rvalid, full} <= word[4:0];
    {deqData, o_wb_data, many_tready, slv_resp_o} <= {word, word, word[3:0]};
  end
endmodule
