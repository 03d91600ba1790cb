// The shifter with zero detect. It moves the funnel's low input right, by 0 to 128 places.
//
// The detector works on the inputs, beside the shift. It counts the leading zeros or ones of the low input; or it tests
// both under masks, for the bits around a last place that lies `pad` bits above the middle of the funnel's output.
module shifter0 (
    input  wire         clock,
    input  wire         reset,
    input  wire         shift,
    input  wire [127:0] high,
    input  wire [127:0] low,
    input  wire [  7:0] right,
    output wire [127:0] out,
    input  wire         count_zeros,
    input  wire         count_ones,
    output reg  [  7:0] leading,
    input  wire         cut,
    input  wire [  5:0] pad,
    input  wire [  5:0] guard,
    // The last bit that is kept; the next; whether any after that is set; and whether the first `guard` of those are
    // all alike.
    output reg          odd,
    output reg          round,
    output reg          sticky,
    output reg          uniform
);
  assign out = shift ? low >> right : 0;

  // A binary search. Each step drops the upper half of what is left, if that is empty.
  function [7:0] leading_zeros(input [127:0] value);
    reg [127:0] rest;
    integer step;
    begin
      rest = value;
      leading_zeros = 0;
      for (step = 6; step >= 0; step = step - 1)
        if (rest >> 128 - 2 ** step == 0) begin
          leading_zeros[step] = 1;
          rest = rest << 2 ** step;
        end
      if (!rest[127]) leading_zeros = 128;
    end
  endfunction

  function [255:0] below(input [7:0] position);
    below = ~(~256'b0 << position);
  endfunction

  function alike(input [255:0] value, input [255:0] mask);
    alike = (value & mask) == 0 || (~value & mask) == 0;
  endfunction

  wire [255:0] both = {high, low};
  wire [  7:0] round_at = right + {2'b0, pad} + 8'd63;

  always @(posedge clock)
    if (reset) {leading, odd, round, sticky, uniform} <= 0;
    else begin
      if (count_zeros || count_ones) leading <= leading_zeros(count_ones ? ~low : low);
      if (cut) begin
        {odd, round} <= both[round_at+:2];
        sticky <= (both & below(round_at)) != 0;
        uniform <= alike(both, below(round_at) & ~below(round_at - {2'b0, guard}));
      end
    end
endmodule
