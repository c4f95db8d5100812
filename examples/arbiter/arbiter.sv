// A round-robin arbiter. A grant is held for as long as its request is.
module arbiter #(
    parameter int N = 4
) (
    input  logic         clk,
    input  logic         rst,
    input  logic [N-1:0] request,
    output logic [N-1:0] grant
);
  logic [N-1:0] after_last;  // the ports above the one that was granted last

  wire [N-1:0] preferred = request & after_last;
  wire [N-1:0] candidates = |preferred ? preferred : request;
  wire [N-1:0] winner = candidates & -candidates;
  wire holding = |(grant & request);

  always_ff @(posedge clk) begin
    if (rst) begin
      grant <= '0;
      after_last <= '1;
    end else if (!holding) begin
      grant <= winner;
      if (|winner) after_last <= ~(winner | (winner - 1'b1));
    end
  end
endmodule
