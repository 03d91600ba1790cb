// The 133-bit adder and its latch: wide enough for a column of 32 partial products and the carries into it.
module adder (
    input  wire         clock,
    input  wire         reset,
    input  wire         add,
    input  wire [132:0] a,
    input  wire [127:0] b,
    input  wire         invert,
    input  wire         carry,
    output reg  [132:0] sum
);
  always @(posedge clock)
    if (reset) sum <= 0;
    else if (add) sum <= a + {5'b0, invert ? ~b : b} + {132'b0, carry};
endmodule
