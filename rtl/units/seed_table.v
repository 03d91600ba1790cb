// The read-only tables that start Newton's iterations. They are an addition to the paper's hardware.
//
// For a significand f in [1, 2), the lower half has 1 / f by the first K bits of f's fraction. The upper half has 1 / √f
// and then 1 / √(2f), by the first K - 1. An entry is the value at the middle of its range, to the nearest 2^-(K + 2).
module seed_table #(
    parameter K = 8
) (
    input  wire         reciprocal,
    input  wire         root,
    input  wire         odd,
    input  wire [K-1:0] fraction,
    output wire [K+1:0] out
);
  // The greatest e for which e - 1/2 is at most 2^(K + 2) times the value, found a bit at a time. The middle of the
  // range is m / 2^(K + 1).
  function [K+1:0] entry(input [K:0] address);
    reg [63:0] m, e, twice;
    integer place;
    begin
      m = 0;
      if (address[K]) m[K+2:0] = {2'b01, address[K-2:0], 2'b10} << address[K-1];
      else m[K+1:0] = {1'b1, address[K-1:0], 1'b1};
      e = 0;
      for (place = K + 1; place >= 0; place = place - 1) begin
        twice = 2 * (e | 64'b1 << place) - 1;
        if (address[K] ? twice * twice * m <= 64'b1 << 3 * K + 7 : twice * m <= 64'b1 << 2 * K + 4) e[place] = 1;
      end
      entry = e[K+1:0];
    end
  endfunction

  reg [K+1:0] entries[0:2**(K+1)-1];

  integer i;
  initial for (i = 0; i < 2 ** (K + 1); i = i + 1) entries[i] = entry(i[K:0]);

  wire [K:0] address = root ? {1'b1, odd, fraction[K-1:1]} : {1'b0, fraction};
  assign out = reciprocal || root ? entries[address] : 0;
endmodule
