// Names and types that Yosys changes or forgets.
module leaf #(parameter W = 3) (input clk, input rst_n, input [W-1:0] d, output logic [W-1:0] q);
  localparam TOP = 2 ** W - 1;
  always_ff @(posedge clk or negedge rst_n) if (!rst_n) q <= 1; else q <= d;
endmodule

module names #(parameter ROWS = 2, parameter signed [7:0] LOW = -2) (
    input clk, input rst_n, input [0:2] up, input we, output [2:0] mixed, output [2:0] word
);
  typedef enum logic [1:0] {IDLE, BUSY, DONE} state_e;
  state_e state;
  reg twin_a, twin_b, unread, \odd.name ;
  reg signed [3:0] level;
  reg [0:1] rising;
  reg [6:4] high;
  reg [2:0] mem[2:5];
  reg [1:0] grid[ROWS:1][0:1];
  reg [2:0] never_read[0:1];
  `ifdef PACKED_ARRAYS  // which Yosys 0.23 cannot read
  reg [1:0][1:0] pairs;
`else
  reg [3:0] pairs;
`endif
  reg [2:0] temporary;
  integer i;

  for (genvar g = 0; g < 2; g++) begin : lane
    wire [2:0] q;
    reg z;
    always @(posedge clk) z <= we ^ g[0];
    leaf u (.clk, .rst_n, .d(up ^ g[2:0]), .q);
  end

  assign mixed = lane[0].q ^ lane[1].q ^ {1'b0, grid[1+up[0]][up[1]]};
  assign word = mem[up];

  always @(posedge clk) begin
    if (!rst_n) state <= IDLE;
    else if (state == IDLE && we) state <= BUSY;
    else if (state == BUSY) state <= DONE;
    else state <= IDLE;
    temporary = up + 3'd6;
    for (i = 0; i <= 2; i = i + 1) level[i] <= temporary[i];
    level[3] <= temporary[2];
    {twin_a, twin_b, unread, \odd.name } <= {4{we}};
    rising <= up[0:1];
    high <= up;
    pairs <= {up[0:1], we, 1'b1};
    if (we) mem[up] <= ~up;
    grid[1+we][up[2]] <= up[0:1];
    never_read[we] <= up;
  end
endmodule
