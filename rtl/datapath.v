// The coprocessor's datapath: the units of the paper's Figure 3, and the routes between them.
//
// In each cycle it takes a control word, and a word from main memory if that asks for one. The status is all that the
// sequencer may know of the data. It comes from latches, and so describes the cycles before.
module datapath (
    clock, reset, control, bus_in, bus_out,
    header0, header1, exponent_sum, carry, half_carry, zero, leading, odd, round, sticky, uniform, field, zeros, ones,
    bus_sign, bus_exponent, bus_zero_fraction
);
  parameter MULTIPLIER_BITS = 64;
  parameter FLAGGED_SEGMENTS = 64;
  parameter SEED_BITS = 8;

  input wire clock, reset;
  `include "control_word.vh"
  input wire [63:0] bus_in;
  output reg [63:0] bus_out;

  output wire [31:0] header0, header1, exponent_sum;
  output wire carry, half_carry, zero;
  output wire [7:0] leading;
  output wire odd, round, sticky, uniform;
  output wire [15:0] field;
  output wire [63:0] zeros, ones;
  output wire bus_sign, bus_zero_fraction;
  output wire [10:0] bus_exponent;

  // What the units give.
  wire [63:0] word0, word1, x, y, column, unpacked;
  wire [127:0] segment0, segment1, finishing, product, shifted0, shifted1, augend, aligned, previous;
  wire [132:0] sum;
  wire [SEED_BITS+1:0] seed;
  wire [10:0] scale;

  assign carry = sum[128];
  assign half_carry = sum[64];
  assign zero = sum[127:0] == 0;
  assign field = aligned[79:64];

  // The bus. Its address goes straight from the sequencer to main memory.

  bus_port bus (
      .in(bus_in), .unpack(bus_work == BUS_WORK_READ_PACKED), .significand(unpacked),
      .sign(bus_sign), .exponent(bus_exponent), .zero_fraction(bus_zero_fraction), .*
  );

  always @*
    case (bus_work)
      BUS_WORK_WRITE_HEADER:   bus_out = {32'b0, bus_constant};
      BUS_WORK_WRITE_WORD:     bus_out = word0;
      BUS_WORK_WRITE_SUM:      bus_out = sum[63:0];
      BUS_WORK_WRITE_SPECIAL:  bus_out = {bus_constant[12:0], 51'b0};
      BUS_WORK_WRITE_FRACTION: bus_out = {bus_constant[12:0], 51'b0} | {12'b0, aligned[51:0]};
      default:                 bus_out = 0;
    endcase

  // The register file.

  header_memory header (
      .read0(header_read0), .read0_at(header_read0_at), .port0(header0),
      .read1(header_read1), .read1_at(header_read1_at), .port1(header1),
      .write(header_write), .write_at(header_write_at), .in(header_written),
      .take_bus(bus_work == BUS_WORK_READ_HEADER), .bus(bus_in[31:0]), .*
  );

  wire [63:0] kept = ~64'b0 << word_pad, lead = {word_leading, 63'b0};
  reg  [63:0] word_in;
  always @*
    case (word_write)
      WORD_WRITE_WORD:       word_in = word0;
      WORD_WRITE_SUM_LOW:    word_in = sum[63:0] | lead;
      WORD_WRITE_SUM_HIGH:   word_in = sum[127:64] & kept | lead;
      WORD_WRITE_ALIGNED:    word_in = aligned[63:0];
      WORD_WRITE_X:          word_in = x;
      WORD_WRITE_BUS:        word_in = bus_in;
      WORD_WRITE_BUS_DOUBLE: word_in = unpacked;
      WORD_WRITE_EXPONENT:   word_in = {32'b0, exponent_sum};
      WORD_WRITE_ONE:        word_in = {1'b1, 63'b0};
      WORD_WRITE_ONES:       word_in = kept;
      default:               word_in = 0;
    endcase

  register_file #(.ADDRESS_BITS(8), .BITS(64)) significand (
      .read0(word_read0), .read0_at(word_read0_at), .out0(word0),
      .read1(word_read1), .read1_at(word_read1_at), .out1(word1),
      .write(word_write != 0), .write_at(word_write_at), .in(word_in), .*
  );

  // The long accumulator.

  reg [127:0] segment_in;
  always @*
    case (segment_write)
      SEGMENT_WRITE_WORDS:       segment_in = {word1, word0};
      SEGMENT_WRITE_SEGMENT:     segment_in = segment0;
      SEGMENT_WRITE_SUM:         segment_in = sum[127:0];
      SEGMENT_WRITE_ONE_COLUMN:  segment_in = {sum[63:0], 64'b0};
      SEGMENT_WRITE_TWO_COLUMNS: segment_in = {sum[63:0], column};
      SEGMENT_WRITE_ZEROS:       segment_in = 0;
      SEGMENT_WRITE_ONES:        segment_in = ~128'b0;
      default:                   segment_in = 0;
    endcase

  long_accumulator #(.FLAGGED_SEGMENTS(FLAGGED_SEGMENTS)) accumulator (
      .read0(segment_read0), .read0_at(segment_read0_at), .out0(segment0),
      .read1(segment_read1), .read1_at(segment_read1_at), .out1(segment1),
      .write(segment_write != 0), .write_at(segment_write_at), .in(segment_in), .*
  );

  // The multiplier. For Newton's iterations X and Y take the finishing product, rewired; a one's complement stands for
  // a negation that is one unit short.

  seed_table #(.K(SEED_BITS)) seeds (
      .reciprocal(load_x == LOAD_X_RECIPROCAL),
      .root(load_x == LOAD_X_ROOT || load_x == LOAD_X_ROOT_OF_TWICE), .odd(load_x == LOAD_X_ROOT_OF_TWICE),
      .fraction(y[62-:SEED_BITS]), .out(seed)
  );

  reg [63:0] next_x, next_y;
  always @*
    case (load_x)
      LOAD_X_WORD: next_x = word0;
      LOAD_X_RECIPROCAL, LOAD_X_ROOT, LOAD_X_ROOT_OF_TWICE: next_x = {seed, {62 - SEED_BITS{1'b0}}};
      // One integer bit is dropped, and the fraction saturates to [1/2, 1).
      LOAD_X_ESTIMATE: next_x = finishing[127] ? ~64'b0 : finishing[126] ? finishing[126:63] : {1'b1, 63'b0};
      default: next_x = 0;
    endcase

  wire [63:0] u = finishing[127:64];
  always @*
    case (load_y)
      LOAD_Y_WORD:                next_y = word1;
      LOAD_Y_PRODUCT:             next_y = u;
      LOAD_Y_HALF_PRODUCT:        next_y = u >> 1;
      LOAD_Y_TWO_MINUS:           next_y = ~u;
      LOAD_Y_HALF_OF_THREE_MINUS: next_y = {~u[62], u[62], ~u[61:0]};
      default:                    next_y = 0;
    endcase

  multiplier #(.BITS(MULTIPLIER_BITS)) multiplier (.load_x(load_x != 0), .load_y(load_y != 0), .*);

  // The shifters. Together they are a funnel, which takes any 128 adjacent bits out of 256.

  reg [127:0] high, low;
  always @*
    case (shift_high)
      SHIFT_HIGH_WORDS:   high = {word1, word0};
      SHIFT_HIGH_SEGMENT: high = segment1;
      SHIFT_HIGH_PRODUCT: high = product;
      default:            high = 0;
    endcase
  always @*
    case (shift_low)
      SHIFT_LOW_WORDS:    low = {word1, word0};
      SHIFT_LOW_SEGMENT:  low = segment0;
      SHIFT_LOW_PREVIOUS: low = previous;
      SHIFT_LOW_SUM:      low = sum[127:0];
      default:            low = 0;
    endcase

  wire funnel = shift_work == SHIFT_WORK_FUNNEL;

  shifter0 shifter0 (
      .shift(funnel), .right(shift_right), .out(shifted0),
      .count_zeros(shift_work == SHIFT_WORK_LEADING_ZEROS), .count_ones(shift_work == SHIFT_WORK_LEADING_ONES),
      .pad(cut_pad), .guard(cut_guard), .*
  );
  shifter1 shifter1 (.shift(funnel), .left(8'd128 - shift_right), .out(shifted1), .*);

  // The selector and the adder.

  selector selector (
      .segment(segment0), .sum(sum[127:0]),
      .take_segment(load_augend == LOAD_AUGEND_SEGMENT), .take_word0(load_augend == LOAD_AUGEND_WORD),
      .take_sum(load_augend == LOAD_AUGEND_SUM),
      .take_funnel(funnel), .take_word1(shift_work == SHIFT_WORK_BYPASS), .take_high(shift_high != 0),
      .take_column(hold_column), .*
  );

  reg [132:0] a;
  always @*
    case (add_a)
      ADD_A_AUGEND:  a = {5'b0, augend};
      ADD_A_SUM:     a = sum;
      ADD_A_CARRIES: a = {64'b0, sum[132:64]};
      ADD_A_ULP:     a = {5'b0, 64'b1 << add_pad, 64'b0};
      default:       a = 0;
    endcase

  wire [127:0] b = add_b == ADD_B_ALIGNED ? aligned : add_b == ADD_B_PRODUCT ? product : 0;

  adder adder (.invert(add_invert), .carry(add_carry), .*);

  wire unbias = exponent_work == EXPONENT_WORK_BUS_DOUBLE;

  exponent_adder exponent (
      .add(exponent_work == EXPONENT_WORK_CONSTANTS || unbias),
      .a(unbias ? {21'b0, scale} : exponent_a), .b(unbias ? -32'd1023 : exponent_b), .sum(exponent_sum), .*
  );

  wire unused = &{bus_address, y, finishing[62:0], bus_work == BUS_WORK_READ};
endmodule
