// The long accumulator: 64 segments of 128 bits, of which the lowest FLAGGED_SEGMENTS can be flagged all zeros or all
// ones. A flag overrides the segment's stored bits (the paper's Figure 8).
module long_accumulator #(
    parameter FLAGGED_SEGMENTS = 64
) (
    input  wire         clock,
    input  wire         reset,
    input  wire         read0,
    input  wire [  5:0] read0_at,
    output wire [127:0] out0,
    input  wire         read1,
    input  wire [  5:0] read1_at,
    output wire [127:0] out1,
    // Segments to flag. The write comes after this, and flags its segment by what it holds.
    input  wire [ 63:0] fill_zeros,
    input  wire [ 63:0] fill_ones,
    input  wire         write,
    input  wire [  5:0] write_at,
    input  wire [127:0] in,
    output reg  [ 63:0] zeros,
    output reg  [ 63:0] ones
);
  localparam [63:0] FLAGGED = ~(~64'b0 << FLAGGED_SEGMENTS);

  wire [127:0] stored0, stored1;
  register_file #(.ADDRESS_BITS(6), .BITS(128)) memory (
      .read0(read0 && !zeros[read0_at]),
      .out0 (stored0),
      .read1(read1 && !zeros[read1_at]),
      .out1 (stored1),
      .*
  );
  assign out0 = read0 && ones[read0_at] ? ~128'b0 : stored0;
  assign out1 = read1 && ones[read1_at] ? ~128'b0 : stored1;

  always @(posedge clock)
    if (reset) begin
      zeros <= FLAGGED;
      ones  <= 0;
    end else begin
      zeros <= (zeros & ~fill_ones | fill_zeros) & FLAGGED;
      ones  <= (ones & ~fill_zeros | fill_ones) & FLAGGED;
      if (write) begin
        zeros[write_at] <= FLAGGED[write_at] && in == 0;
        ones[write_at]  <= FLAGGED[write_at] && &in;
      end
    end
endmodule
