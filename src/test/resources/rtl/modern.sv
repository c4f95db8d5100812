// What only slang reads: an import in the header, a struct, a concurrent assumption.
package modern_pkg;
  typedef enum logic [1:0] {OFF, WARM, ON} mode_e;
  typedef struct packed {
    logic flag;
    logic [1:0] tag;
  } entry_t;
  localparam int LIMIT = 2;
endpackage

module modern
  import modern_pkg::*;
#(parameter int STEP = 1) (
    input logic clk_i, input logic rst_ni, input logic [1:0] go_i, output logic on_o
);
  mode_e mode;
  entry_t entry;
  logic signed [2:0] level;
  logic [1:0] grid[2][3:2];

  assign on_o = mode == ON;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      mode  <= OFF;
      entry <= '{flag: 1'b1, tag: 2'd0};
      level <= '0;
      for (int i = 0; i < 4; i++) grid[i/2][2+i%2] <= 2'd0;
    end else begin
      if (go_i[0]) mode <= mode == OFF ? WARM : ON;
      entry <= '{flag: go_i[1], tag: entry.tag + 2'd1};
      if (go_i[1]) level <= level - 3'(STEP);
      grid[go_i[0]][2] <= go_i;
    end
  end

  never_both: assume property (@(posedge clk_i) go_i != 2'd3);
endmodule
