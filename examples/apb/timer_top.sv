`timescale 1ns / 1ps

module timer_top;
  import uvm_pkg::*;

  logic pclk = 1'b0;
  always #5 pclk = !pclk;

  apb_if apb (pclk);

  apb_timer dut (
      .pclk,
      .presetn(apb.presetn),
      .psel(apb.psel),
      .penable(apb.penable),
      .pwrite(apb.pwrite),
      .paddr(apb.paddr),
      .pwdata(apb.pwdata),
      .prdata(apb.prdata),
      .pready(apb.pready),
      .irq()
  );

  initial begin
    uvm_config_db #(virtual apb_if)::set(null, "*", "apb", apb);
    run_test();
  end
endmodule
