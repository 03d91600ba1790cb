// A memory of the register file, with two read ports and one write port. It holds zeros at the start.
// A read gives what earlier cycles wrote, and a port that is not enabled gives zero.
module register_file #(
    parameter ADDRESS_BITS = 8,
    parameter BITS = 64
) (
    input  wire                    clock,
    input  wire                    read0,
    input  wire [ADDRESS_BITS-1:0] read0_at,
    output wire [        BITS-1:0] out0,
    input  wire                    read1,
    input  wire [ADDRESS_BITS-1:0] read1_at,
    output wire [        BITS-1:0] out1,
    input  wire                    write,
    input  wire [ADDRESS_BITS-1:0] write_at,
    input  wire [        BITS-1:0] in
);
  reg [BITS-1:0] words[0:2**ADDRESS_BITS-1];

  integer i;
  initial for (i = 0; i < 2 ** ADDRESS_BITS; i = i + 1) words[i] = 0;

  assign out0 = read0 ? words[read0_at] : 0;
  assign out1 = read1 ? words[read1_at] : 0;

  always @(posedge clock) if (write) words[write_at] <= in;
endmodule
