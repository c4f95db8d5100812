// Yosys needs hours to work out this constant.
module endless(output [31:0] y);
  function [31:0] f(input [31:0] n);
    for (f = 0; f < n; f = f + 1);
  endfunction
  localparam P = f(2000000000);
  assign y = P;
endmodule
