// The plain shifter. It moves the funnel's high input left, by 0 to 128 places.
module shifter1 (
    input  wire         shift,
    input  wire [127:0] high,
    input  wire [  7:0] left,
    output wire [127:0] out
);
  assign out = shift ? high << left : 0;
endmodule
