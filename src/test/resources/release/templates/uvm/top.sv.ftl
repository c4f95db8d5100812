<#import "../parts.ftl" as parts>
<#assign p = uvm.prefix>
// Written by equistim ${version}: the design, its interface, and the test.
`timescale 1ns / 1ps

module equistim_uvm_top;
  import uvm_pkg::*;
  import ${p}_pkg::*;

  ${p}_if pins ();

<@parts.instance "pins.clock" "pins.drive" "pins.seen" "pins.load" "  "/>

  initial begin
    uvm_config_db #(virtual ${p}_if)::set(null, "*", "pins", pins);
    run_test("${p}_test");
  end
endmodule
