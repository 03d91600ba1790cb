// The 64 headers, and the two latches in which the sequencer sees them.
module header_memory (
    input  wire        clock,
    input  wire        reset,
    input  wire        read0,
    input  wire [ 5:0] read0_at,
    input  wire        read1,
    input  wire [ 5:0] read1_at,
    input  wire        write,
    input  wire [ 5:0] write_at,
    input  wire [31:0] in,
    // The first latch also takes a header that crosses the bus.
    input  wire        take_bus,
    input  wire [31:0] bus,
    output reg  [31:0] port0,
    output reg  [31:0] port1
);
  wire [31:0] out0, out1;
  register_file #(.ADDRESS_BITS(6), .BITS(32)) memory (.*);

  always @(posedge clock)
    if (reset) {port0, port1} <= 0;
    else begin
      if (take_bus) port0 <= bus;
      else if (read0) port0 <= out0;
      if (read1) port1 <= out1;
    end
endmodule
