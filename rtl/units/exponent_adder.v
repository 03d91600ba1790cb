// The exponent adder and its latch, in two's complement. It has guard bits above a header's 16.
module exponent_adder (
    input  wire        clock,
    input  wire        reset,
    input  wire        add,
    input  wire [31:0] a,
    input  wire [31:0] b,
    output reg  [31:0] sum
);
  always @(posedge clock)
    if (reset) sum <= 0;
    else if (add) sum <= a + b;
endmodule
