// Where each design's blocks and wires lie.
//
// A block is [unit, title, x, y, width, height]. A wire is its corners, from source to destination, and a test of a
// cycle, with its `events` and `routes`, for whether it carries a word.

const route = (from, to) => (cycle) => cycle.routes.includes(`${from} ${to}`);

const COPROCESSOR = {
  size: [1160, 482],
  blocks: [
    ["bus", "Bus to main memory", 785, 28, 345, 54],
    ["header", "Header memory", 0, 28, 320, 88],
    ["exponent", "Exponent adder", 0, 146, 320, 54],
    ["significand", "Significand memory", 380, 28, 345, 88],
    ["table", "Seed table", 0, 246, 320, 54],
    ["multiplier", "Multiplier", 0, 330, 320, 122],
    ["shifter0", "Shifter 0", 380, 150, 345, 87],
    ["shifter1", "Shifter 1", 380, 243, 345, 87],
    ["selector", "Selector", 380, 364, 345, 88],
    ["adder", "Adder", 785, 347, 345, 105],
    ["accumulator", "Long accumulator", 785, 116, 345, 199],
  ],
  outlines: [[374, 144, 357, 192]],
  wires: [
    [[160, 116, 160, 146], () => false, "thin"],
    [[160, 300, 160, 330], route("table", "multiplier")],
    [[785, 44, 725, 44], route("bus", "significand")],
    [[725, 66, 785, 66], route("significand", "bus")],
    [[380, 78, 340, 78, 340, 352, 320, 352], route("significand", "multiplier")],
    [[320, 378, 350, 378, 350, 286, 374, 286], route("multiplier", "shifter0")],
    [[380, 98, 360, 98, 360, 408, 380, 408], route("significand", "selector")],
    [[552, 116, 552, 144], route("significand", "shifter0")],
    [[725, 98, 755, 98, 755, 140, 785, 140], route("significand", "accumulator")],
    [[785, 196, 731, 196], route("accumulator", "shifter0")],
    [[785, 286, 755, 286, 755, 382, 725, 382], route("accumulator", "selector")],
    [[785, 362, 770, 362, 770, 312, 731, 312], route("adder", "shifter0")],
    [[552, 336, 552, 364], route("shifter0", "selector")],
    [[725, 408, 785, 408], route("selector", "adder")],
    [[785, 434, 725, 434], route("adder", "selector")],
    [[160, 452, 160, 474, 900, 474, 900, 452], route("multiplier", "adder")],
    [[1130, 424, 1152, 424, 1152, 474, 1040, 474, 1040, 452], route("adder", "adder")],
    [[957, 347, 957, 315], route("adder", "accumulator")],
    [[1130, 380, 1152, 380, 1152, 6, 552, 6, 552, 28], route("adder", "significand")],
  ],
};

// The IEEE processor's stages hand words on through the pipeline's latches, so each unit is wired to those.
const IEEE_BLOCKS = [
  ["bus", "Bus to main memory", 0, 46, 260, 54],
  ["registers", "Register file", 280, 12, 320, 88],
  ["exponent", "Exponent adder", 620, 46, 260, 54],
  ["table", "Seed table", 900, 46, 260, 54],
  ["multiplier", "Multiplier", 0, 192, 281, 122],
  ["shifter1", "Shifter 1", 293, 192, 281, 122],
  ["adder", "Adder", 586, 192, 281, 122],
  ["shifter0", "Shifter 0", 879, 192, 281, 122],
];

const IEEE = {
  size: [1160, 320],
  blocks: IEEE_BLOCKS,
  outlines: [[1, 132, 1158, 28, "Pipeline latches and bypasses"]],
  wires: IEEE_BLOCKS.flatMap(([unit, , x, y, width, height]) => {
    const [middle, edge, latches] = [x + width / 2, ...(y < 132 ? [y + height, 132] : [y, 160])];
    const does =
      (...ops) =>
      (cycle) =>
        cycle.events.some((it) => it.unit === unit && ops.includes(it.op));
    const into = [
      [middle - 20, latches, middle - 20, edge],
      does("write", "start", "add", "shift", "detect"),
    ];
    const outOf = [[middle + 20, edge, middle + 20, latches], does("read", "done", "add", "shift", "detect")];
    return unit === "table" ? [outOf] : [into, outOf];
  }),
};
