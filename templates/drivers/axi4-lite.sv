// An AXI4-Lite driver: an item is one read or one write, up to its response. A write offers its
// address and its data together. The response is taken as soon as it is there.
module axi4_lite_driver (
    input  logic clk,
    input  logic rst,
    input  logic start,
    input  logic item_write,
    output logic busy,

    input  logic awready,
    input  logic wready,
    input  logic bvalid,
    input  logic arready,
    input  logic rvalid,
    output logic awvalid,
    output logic wvalid,
    output logic bready,
    output logic arvalid,
    output logic rready,
    output logic uses_awaddr,
    output logic uses_awprot,
    output logic uses_wdata,
    output logic uses_wstrb,
    output logic uses_bready,
    output logic uses_araddr,
    output logic uses_arprot,
    output logic uses_rready
);
  logic aw_waits, w_waits, b_waits, ar_waits, r_waits;
  wire writes = start && item_write;
  wire reads = start && !item_write;

  always_ff @(posedge clk) begin
    aw_waits <= !rst && awvalid && !awready;
    w_waits  <= !rst && wvalid && !wready;
    b_waits  <= !rst && bready && !bvalid;
    ar_waits <= !rst && arvalid && !arready;
    r_waits  <= !rst && rready && !rvalid;
  end

  assign busy = aw_waits || w_waits || b_waits || ar_waits || r_waits;
  assign {awvalid, uses_awaddr, uses_awprot} = {3{writes || aw_waits}};
  assign {wvalid, uses_wdata, uses_wstrb} = {3{writes || w_waits}};
  assign {arvalid, uses_araddr, uses_arprot} = {3{reads || ar_waits}};
  assign bready = writes || b_waits;
  assign rready = reads || r_waits;

  // Drivers differ in when they raise these, which matters only once there is a response.
  assign uses_bready = bvalid;
  assign uses_rready = rvalid;
endmodule
