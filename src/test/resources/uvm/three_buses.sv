// Three buses that meet in one register, each with wait states that depend on the others.
module three_buses (
    input  logic       clk,
    input  logic       rst,
    input  logic       in_valid,
    output logic       in_ready,
    input  logic [7:0] in_data,
    input  logic       wb_cyc, wb_stb, wb_we,
    input  logic [1:0] wb_adr,
    input  logic [7:0] wb_dat_i,
    output logic [7:0] wb_dat_o,
    output logic       wb_ack,
    input  logic       s_awvalid, s_wvalid, s_bready, s_arvalid, s_rready,
    input  logic [1:0] s_awaddr, s_araddr,
    input  logic [7:0] s_wdata,
    output logic       s_awready, s_wready, s_bvalid, s_arready, s_rvalid,
    output logic [7:0] s_rdata
);
  logic [7:0] word;
  logic [1:0] step;
  logic addressed;

  assign in_ready = !wb_ack;
  assign s_awready = !addressed && !s_bvalid;
  assign s_wready = addressed;
  assign s_arready = !s_rvalid && !wb_ack;
  assign {wb_dat_o, s_rdata} = {2{word}};

  always_ff @(posedge clk) begin
    wb_ack <= wb_cyc && wb_stb && !wb_ack && !s_bvalid;
    if (s_awvalid && s_awready) addressed <= 1'b1;
    if (s_bready) s_bvalid <= 1'b0;
    if (s_rready) s_rvalid <= 1'b0;
    if (s_arvalid && s_arready) s_rvalid <= 1'b1;
    if (s_wvalid && s_wready) {addressed, s_bvalid, word} <= {2'b01, s_wdata};
    if (step == 0 && in_valid && in_ready && in_data == 8'h5a) step <= 1;
    if (step == 1 && wb_ack && wb_we && wb_adr == 2 && wb_dat_i == 8'hc3) step <= 2;
    if (step == 2 && s_arvalid && s_arready && s_araddr == 1 && word == 8'h77) step <= 3;
    if (step == 3) step <= 0;
    if (rst) {word, step, addressed, wb_ack, s_bvalid, s_rvalid} <= '0;
  end
endmodule
