// The operand selector: four words that hold values between cycles. Each takes at most one source in a cycle.
module selector (
    input  wire         clock,
    input  wire         reset,
    input  wire [127:0] segment,
    input  wire [ 63:0] word0,
    input  wire [ 63:0] word1,
    input  wire [127:0] sum,
    input  wire [127:0] shifted0,
    input  wire [127:0] shifted1,
    input  wire [127:0] high,
    // The adder's first operand.
    input  wire         take_segment,
    input  wire         take_word0,
    input  wire         take_sum,
    output reg  [127:0] augend,
    // Its second.
    input  wire         take_funnel,
    input  wire         take_word1,
    output reg  [127:0] aligned,
    // The shifters' last high input, whose top bits belong in their next output.
    input  wire         take_high,
    output reg  [127:0] previous,
    // A finished column of a product, until the next one completes a segment with it.
    input  wire         take_column,
    output reg  [ 63:0] column
);
  always @(posedge clock)
    if (reset) begin
      augend   <= 0;
      aligned  <= 0;
      previous <= 0;
      column   <= 0;
    end else begin
      if (take_segment) augend <= segment;
      else if (take_word0) augend <= {64'b0, word0};
      else if (take_sum) augend <= sum;

      if (take_funnel) aligned <= shifted0 | shifted1;
      else if (take_word1) aligned <= {64'b0, word1};

      if (take_high) previous <= high;
      if (take_column) column <= sum[63:0];
    end
endmodule
