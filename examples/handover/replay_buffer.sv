// The sending side of a link with retries. Each word is kept until the far end acknowledges it. A nak
// makes it send all unacknowledged words again, and the fourth nak in a row retrains the link.
//
// It has a planted bug.
module replay_buffer (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        in_valid,
    input  logic [15:0] in_data,
    output logic        in_ready,
    output logic        tx_valid,
    output logic [15:0] tx_data,
    input  logic        tx_ready,
    input  logic        ack,
    input  logic        nak,
    output logic        retrain
);
  logic [15:0] words[8];
  logic [3:0] head;  // the next to be written
  logic [3:0] next;  // the next to be sent
  logic [3:0] tail;  // the oldest that is not acknowledged
  logic [1:0] retries;
  logic full;

  wire in_flight = next != tail;
  wire acked = ack && in_flight;
  wire naked = nak && in_flight;
  wire gives_up = naked && retries == 2'd3;
  wire restarts_count = acked || gives_up;
  wire accepting = in_valid && in_ready;

  // The bug: the flag takes whatever restarts the count for a word that has left the buffer.
  wire freed = restarts_count;

  assign in_ready = !full;
  assign tx_valid = next != head && !retrain;
  assign tx_data  = words[next[2:0]];

  always_ff @(posedge clk) if (accepting) words[head[2:0]] <= in_data;

  always_ff @(posedge clk) begin
    if (!rst_n) begin
      {head, next, tail, retries, full, retrain} <= '0;
    end else begin
      if (accepting) head <= head + 1'b1;
      if (acked) tail <= tail + 1'b1;
      if (naked) next <= tail;
      else if (tx_valid && tx_ready) next <= next + 1'b1;
      if (restarts_count) retries <= '0;
      else if (naked) retries <= retries + 1'b1;
      if (freed) full <= 1'b0;
      else if (accepting && head - tail == 4'd7) full <= 1'b1;
      retrain <= gives_up;
    end
  end
endmodule
