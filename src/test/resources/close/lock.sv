module timer (input logic clk, rst, run, output logic done);
  logic [7:0] count;
  always_ff @(posedge clk)
    if (rst)
      count <= 0;
    else if (run)
      count <= count + 1;
  assign done = count == 200;
endmodule

module lock (input logic clk, rst, input logic [15:0] key, output logic open, alarm);
  typedef enum logic [2:0] {IDLE, HALF, OPEN, LATE, LOST} state_t;
  state_t state;
  logic done;
  timer wait_for (.clk, .rst, .run(state == OPEN), .done);

  always_ff @(posedge clk)
    if (rst)
      state <= IDLE;
    else
      case (state)
        IDLE:
          if (key == 16'hbeef)
            state <= HALF;
        HALF:
          if (key == 16'hcafe)
            state <= OPEN;
          else
            state <= IDLE;
        OPEN:
          if (done)
            state <= LATE;
        LATE:
          state <= IDLE;
        default:
          state <= IDLE;
      endcase

  assign open = state == OPEN;
  assign alarm = open && key == 16'h0bad;

  opened: cover property (@(posedge clk) state == HALF ##1 open);
  quiet: assert property (@(posedge clk) disable iff (rst) !alarm);
  sane: assert property (@(posedge clk) disable iff (rst) state != LOST);
endmodule
