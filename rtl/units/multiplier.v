// The multiplier, with the latches before, inside and after it. Its stages are written as a product and a copy:
// synthesis is left to split them into the paper's reduction tree and carry look-ahead adder.
//
// A tree of fewer than 64 BITS multiplies one digit of each factor in a pass. `start` makes the first pass, on the
// most significant pair.
module multiplier #(
    parameter BITS = 64
) (
    input  wire         clock,
    input  wire         reset,
    input  wire         load_x,
    input  wire [ 63:0] next_x,
    input  wire         load_y,
    input  wire [ 63:0] next_y,
    input  wire         start,
    input  wire         pass,
    input  wire         finish,
    output reg  [ 63:0] x,
    output reg  [ 63:0] y,
    // What the product latch holds after this cycle. X and Y may take it at once.
    output wire [127:0] finishing,
    output reg  [127:0] product
);
  reg [127:0] reduced;
  assign finishing = finish ? reduced : product;

  always @(posedge clock)
    if (reset) begin
      x <= 0;
      y <= 0;
      product <= 0;
    end else begin
      if (load_x) x <= next_x;
      if (load_y) y <= next_y;
      if (finish) product <= reduced;
    end

  generate
    if (BITS == 64) begin : whole
      wire unused = pass;
      always @(posedge clock)
        if (reset) reduced <= 0;
        else if (start) reduced <= {64'b0, x} * {64'b0, y};
    end else begin : narrow
      localparam DIGIT = $clog2(64 / BITS);

      // Copies of X and Y, which are loaded again meanwhile; and the digits of the last pass.
      reg [63:0] held_x, held_y;
      reg [2*DIGIT-1:0] pair;

      wire [2*DIGIT-1:0] next = start ? {2 * DIGIT{1'b1}} : pair - 1'b1;
      wire [DIGIT-1:0] i = next[DIGIT+:DIGIT], j = next[0+:DIGIT];
      wire [63:0] a = start ? x : held_x, b = start ? y : held_y;
      wire [2*BITS-1:0] digits = {{BITS{1'b0}}, a[i*BITS+:BITS]} * {{BITS{1'b0}}, b[j*BITS+:BITS]};
      wire [DIGIT:0] place = {1'b0, i} + {1'b0, j};

      always @(posedge clock)
        if (reset) reduced <= 0;
        else if (start || pass) begin
          {held_x, held_y, pair} <= {a, b, next};
          reduced <= (start ? 128'b0 : reduced) + ({{128 - 2 * BITS{1'b0}}, digits} << place * BITS);
        end
    end
  endgenerate
endmodule
