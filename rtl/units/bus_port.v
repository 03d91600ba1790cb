// Takes apart a double that comes in on the bus. The sequencer sees its sign, its exponent and a zero test of the rest.
module bus_port (
    input  wire        clock,
    input  wire        reset,
    input  wire [63:0] in,
    input  wire        unpack,
    // Left-aligned, with its hidden bit.
    output wire [63:0] significand,
    // The biased exponent, which for a subnormal is that of the least normal number.
    output wire [10:0] scale,
    output reg         sign,
    output reg  [10:0] exponent,
    output reg         zero_fraction
);
  wire is_normal = in[62:52] != 0;
  assign significand = {is_normal, in[51:0], 11'b0};
  assign scale = is_normal ? in[62:52] : 11'd1;

  always @(posedge clock)
    if (reset) {sign, exponent, zero_fraction} <= 0;
    else if (unpack) {sign, exponent, zero_fraction} <= {in[63:52], in[51:0] == 0};
endmodule
