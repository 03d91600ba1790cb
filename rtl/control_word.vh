// Generated from sim/src/datapath/encoding.rs. To rewrite it: VPIAC_BLESS=1 cargo test -p vpiac-traces
//
// The control word and its fields. A field with named values does nothing at 0.

input wire [429:0] control;

// Reads a header into the status.
wire header_read0 = control[0];
wire [5:0] header_read0_at = control[6:1];

// And a second.
wire header_read1 = control[7];
wire [5:0] header_read1_at = control[13:8];

// Writes a header.
wire header_write = control[14];
wire [5:0] header_write_at = control[20:15];
wire [31:0] header_written = control[52:21];

// Reads a significand word.
wire word_read0 = control[53];
wire [7:0] word_read0_at = control[61:54];

// And a second.
wire word_read1 = control[62];
wire [7:0] word_read1_at = control[70:63];

// What the significand memory stores.
wire [3:0] word_write = control[74:71];
localparam WORD_WRITE_WORD = 4'd1;
localparam WORD_WRITE_SUM_LOW = 4'd2;
localparam WORD_WRITE_SUM_HIGH = 4'd3;
localparam WORD_WRITE_ALIGNED = 4'd4;
localparam WORD_WRITE_X = 4'd5;
localparam WORD_WRITE_BUS = 4'd6;
localparam WORD_WRITE_BUS_DOUBLE = 4'd7;
localparam WORD_WRITE_EXPONENT = 4'd8;
localparam WORD_WRITE_ONE = 4'd9;
localparam WORD_WRITE_ONES = 4'd10;
wire [7:0] word_write_at = control[82:75];

// Low bits to clear, in the sum's high word or in all ones.
wire [5:0] word_pad = control[88:83];

// Sets the top bit of the sum's word.
wire word_leading = control[89];

// Reads a segment of the accumulator.
wire segment_read0 = control[90];
wire [5:0] segment_read0_at = control[96:91];

// And a second.
wire segment_read1 = control[97];
wire [5:0] segment_read1_at = control[103:98];

// What the accumulator stores.
wire [2:0] segment_write = control[106:104];
localparam SEGMENT_WRITE_WORDS = 3'd1;
localparam SEGMENT_WRITE_SEGMENT = 3'd2;
localparam SEGMENT_WRITE_SUM = 3'd3;
localparam SEGMENT_WRITE_ONE_COLUMN = 3'd4;
localparam SEGMENT_WRITE_TWO_COLUMNS = 3'd5;
localparam SEGMENT_WRITE_ZEROS = 3'd6;
localparam SEGMENT_WRITE_ONES = 3'd7;
wire [5:0] segment_write_at = control[112:107];

// Segments to flag as all zeros, before the write.
wire [63:0] fill_zeros = control[176:113];

// And as all ones.
wire [63:0] fill_ones = control[240:177];

// What the X latch takes.
wire [2:0] load_x = control[243:241];
localparam LOAD_X_WORD = 3'd1;
localparam LOAD_X_RECIPROCAL = 3'd2;
localparam LOAD_X_ROOT = 3'd3;
localparam LOAD_X_ROOT_OF_TWICE = 3'd4;
localparam LOAD_X_ESTIMATE = 3'd5;

// What the Y latch takes.
wire [2:0] load_y = control[246:244];
localparam LOAD_Y_WORD = 3'd1;
localparam LOAD_Y_PRODUCT = 3'd2;
localparam LOAD_Y_HALF_PRODUCT = 3'd3;
localparam LOAD_Y_TWO_MINUS = 3'd4;
localparam LOAD_Y_HALF_OF_THREE_MINUS = 3'd5;

// The multiplier's first stage.
wire start = control[247];

// A pass of a narrow multiplier, of which `start` makes the first.
wire pass = control[248];

// The multiplier's second stage.
wire finish = control[249];

// The work of the shifters.
wire [2:0] shift_work = control[252:250];
localparam SHIFT_WORK_FUNNEL = 3'd1;
localparam SHIFT_WORK_BYPASS = 3'd2;
localparam SHIFT_WORK_LEADING_ZEROS = 3'd3;
localparam SHIFT_WORK_LEADING_ONES = 3'd4;

// The funnel's high input, which `previous` takes too.
wire [1:0] shift_high = control[254:253];
localparam SHIFT_HIGH_WORDS = 2'd1;
localparam SHIFT_HIGH_SEGMENT = 2'd2;
localparam SHIFT_HIGH_PRODUCT = 2'd3;

// Its low input, or the one whose leading bits are counted.
wire [2:0] shift_low = control[257:255];
localparam SHIFT_LOW_WORDS = 3'd1;
localparam SHIFT_LOW_SEGMENT = 3'd2;
localparam SHIFT_LOW_PREVIOUS = 3'd3;
localparam SHIFT_LOW_SUM = 3'd4;

// Places to shift the funnel's inputs right: 0 to 128.
wire [7:0] shift_right = control[265:258];

// Gives the status the bits around a last place.
wire cut = control[266];

// That place, above the middle of the funnel's output.
wire [5:0] cut_pad = control[272:267];

// Bits after the round bit to test for being alike.
wire [5:0] cut_guard = control[278:273];

// What the selector's `augend` takes.
wire [1:0] load_augend = control[280:279];
localparam LOAD_AUGEND_SEGMENT = 2'd1;
localparam LOAD_AUGEND_WORD = 2'd2;
localparam LOAD_AUGEND_SUM = 2'd3;

// The selector's `column` takes the sum's low word.
wire hold_column = control[281];

// The adder works.
wire add = control[282];

// Its first operand, or else zero.
wire [2:0] add_a = control[285:283];
localparam ADD_A_AUGEND = 3'd1;
localparam ADD_A_SUM = 3'd2;
localparam ADD_A_CARRIES = 3'd3;
localparam ADD_A_ULP = 3'd4;

// The place of the ulp, in the high word.
wire [5:0] add_pad = control[291:286];

// Its second operand, or else zero.
wire [1:0] add_b = control[293:292];
localparam ADD_B_ALIGNED = 2'd1;
localparam ADD_B_PRODUCT = 2'd2;

// Inverts the second.
wire add_invert = control[294];

// The carry in.
wire add_carry = control[295];

// What the exponent adder sums.
wire [1:0] exponent_work = control[297:296];
localparam EXPONENT_WORK_CONSTANTS = 2'd1;
localparam EXPONENT_WORK_BUS_DOUBLE = 2'd2;

// The constants, in two's complement.
wire [31:0] exponent_a = control[329:298];
wire [31:0] exponent_b = control[361:330];

// The word that crosses the bus.
wire [3:0] bus_work = control[365:362];
localparam BUS_WORK_READ = 4'd1;
localparam BUS_WORK_READ_HEADER = 4'd2;
localparam BUS_WORK_READ_PACKED = 4'd3;
localparam BUS_WORK_WRITE_HEADER = 4'd4;
localparam BUS_WORK_WRITE_WORD = 4'd5;
localparam BUS_WORK_WRITE_SUM = 4'd6;
localparam BUS_WORK_WRITE_SPECIAL = 4'd7;
localparam BUS_WORK_WRITE_FRACTION = 4'd8;

// Its address in main memory.
wire [31:0] bus_address = control[397:366];

// A header to write, or the top 13 bits of a double.
wire [31:0] bus_constant = control[429:398];
