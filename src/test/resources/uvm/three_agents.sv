// A bench for three_buses.sv, whose drivers each have another style.
`timescale 1ns / 1ps

interface three_if (input logic clk);
  logic rst = 1'b1;
  logic in_valid = 0, in_ready, wb_cyc = 0, wb_stb = 0, wb_we = 0, wb_ack;
  logic s_awvalid = 0, s_wvalid = 0, s_bready = 1, s_arvalid = 0, s_rready = 1;
  logic s_awready, s_wready, s_bvalid, s_arready, s_rvalid;
  logic [1:0] wb_adr = 0, s_awaddr = 0, s_araddr = 0;
  logic [7:0] in_data = 0, wb_dat_i = 0, s_wdata = 0, wb_dat_o, s_rdata;

  clocking cb @(posedge clk);
    output in_valid, in_data;
    input in_ready, wb_ack, s_awready, s_wready, s_bvalid, s_arready, s_rvalid;
  endclocking
endinterface

package three_pkg;
  import uvm_pkg::*;
  `include "uvm_macros.svh"

  virtual three_if pins;
  int corners = 0;

  class three_item extends uvm_sequence_item;
    `uvm_object_utils(three_item)
    bit write;
    bit [1:0] addr;
    bit [7:0] data;
    function new(string name = "three_item");
      super.new(name);
    endfunction
  endclass

  class three_driver extends uvm_driver #(three_item);
    int bus;
    function new(string name, uvm_component parent);
      super.new(name, parent);
    endfunction

    virtual task run_phase(uvm_phase phase);
      forever begin
        seq_item_port.get_next_item(req);
        if (bus == 0) stream();
        else if (bus == 1) wishbone();
        else axi();
        seq_item_port.item_done();
      end
    endtask

    // At once through the clocking block, and back to back.
    task stream();
      pins.cb.in_valid <= 1'b1;
      pins.cb.in_data <= req.data;
      do @(pins.cb); while (!pins.cb.in_ready);
      pins.cb.in_valid <= 1'b0;
    endtask

    // At once, clearing the payload, and with two idle cycles afterwards.
    task wishbone();
      {pins.wb_cyc, pins.wb_stb, pins.wb_we, pins.wb_adr, pins.wb_dat_i} = {2'b11, req.write, req.addr, req.data};
      do @(pins.cb); while (!pins.cb.wb_ack);
      {pins.wb_cyc, pins.wb_stb, pins.wb_we, pins.wb_adr, pins.wb_dat_i} = '0;
      repeat (2) @(pins.cb);
    endtask

    // After an edge, and always ready for a response.
    task axi();
      @(pins.cb);
      if (req.write) {pins.s_awvalid, pins.s_wvalid, pins.s_awaddr, pins.s_wdata} = {2'b11, req.addr, req.data};
      else {pins.s_arvalid, pins.s_araddr} = {1'b1, req.addr};
      do begin
        @(pins.cb);
        if (pins.cb.s_awready) pins.s_awvalid = 1'b0;
        if (pins.cb.s_wready) pins.s_wvalid = 1'b0;
        if (pins.cb.s_arready) pins.s_arvalid = 1'b0;
      end while (!pins.cb.s_bvalid && !pins.cb.s_rvalid);
    endtask
  endclass

  class three_random_seq extends uvm_sequence #(three_item);
    function new(string name = "three_random_seq");
      super.new(name);
    endfunction
    virtual task body();
      forever begin
        req = new();
        start_item(req);
        {req.write, req.addr, req.data} = 11'($urandom);
        finish_item(req);
      end
    endtask
  endclass
endpackage
