// A wrapper that packs its ports, inverts one, and keeps a register of its own.
typedef struct packed {
  logic write;
  logic [3:0] address;
  logic [1:0] data;
} command_t;

module store(input logic clock, clear, input command_t command, output logic [1:0] read);
  logic [1:0] words[16];
  logic [3:0] writes;
  assign read = words[command.address];
  always_ff @(posedge clock) begin
    if (command.write) words[command.address] <= command.data;
    writes <= clear ? '0 : writes + 4'(command.write);
  end
endmodule

module packing(input logic clk, rst_n, write, spare, input logic [3:0] address, input logic [1:0] data,
               output logic [1:0] read, output logic outside);
  store u(.clock(clk), .clear(!rst_n), .command({write, address, data}), .read);
  always_ff @(posedge clk) outside <= rst_n && spare;
endmodule
