// Which wires carry a word in a cycle. A trace names no routes, so they are found from the words that one unit gave
// and another took.

const ONES = (1n << 128n) - 1n;
const low = (word) => BigInt.asUintN(64, word);

/** The words of one cycle, and those in the latches around it. */
class View {
  constructor(cycles, index) {
    Object.assign(this, { cycles, index });
  }

  /** A field of each such event in this cycle, or in another. */
  words(unit, op, field = "data", index = this.index) {
    const events = this.cycles[index]?.events ?? [];
    return events.filter((it) => it.unit === unit && it.op === op).map((it) => BigInt(it[field]));
  }

  acts(unit, op) {
    return this.cycles[this.index].events.some((it) => it.unit === unit && (!op || it.op === op));
  }

  /** What the selector takes into its word of this name. */
  latches(name) {
    return this.cycles[this.index].events.filter((it) => it.name === name).map((it) => BigInt(it.data));
  }

  /** What this instruction last loaded into a latch, unless that is zero, which any idle port gives too. */
  held(isLoad, field) {
    for (let index = this.index - 1; this.cycles[index]?.pc === this.cycles[this.index].pc; index--) {
      const load = this.cycles[index].events.find(isLoad);
      if (load) return [BigInt(load[field])].filter((word) => word !== 0n);
    }
    return [];
  }

  get product() {
    return this.held((it) => it.op === "done", "out");
  }

  get sum() {
    return this.held((it) => it.unit === "adder", "out");
  }

  selected(name) {
    return this.held((it) => it.name === name, "data");
  }

  /** The factors of the product that starts as soon as the datapath next moves. */
  get factors() {
    const moves = (it) => it.unit !== "host" && it.op !== "pass";
    let index = this.index + 1;
    while (index < this.cycles.length && !this.cycles[index].events.some(moves)) index++;
    return ["a", "b"].flatMap((field) => this.words("multiplier", "start", field, index));
  }

  /** The shifters' inputs. The zero detector may be given one inverted. */
  get shifted() {
    const detected = this.words("shifter0", "detect", "in");
    const shifted = ["shifter0", "shifter1"].flatMap((unit) => this.words(unit, "shift", "in"));
    return [...shifted, ...orInverted(detected)];
  }
}

const meet = (given, taken) => given.some((word) => taken.includes(word));
const orInverted = (words) => words.flatMap((word) => [word, word ^ ONES]);
const halves = (words) => words.flatMap((word) => [low(word), low(word >> 64n)]);

const takesAugend = (v) => meet(v.selected("augend"), v.words("adder", "add", "a"));

/** Whether the significand memory's ports, side by side, give one of these 128-bit words. */
function pairsInto(view, taken) {
  const [first, second] = view.words("significand", "read");
  if (first === undefined) return false;
  return meet(second === undefined ? [first, first << 64n] : [(second << 64n) | first], taken);
}

/** Whether a word is written to the significand memory, and not straight from one of its own ports or the bus. */
const storesResult = (v) =>
  v.acts("significand", "write") &&
  !v.acts("bus", "read") &&
  !meet(v.words("significand", "read"), v.words("significand", "write"));

/** On its way into memory, a word of the sum may have its top bit set, and a double its 11 lowest cleared. */
const asStored = (words) => words.map((word) => BigInt.asUintN(63, word) >> 11n);

/** The coprocessor's. Where two sources offer the same word, a memory that was read for it comes before a latch. */
const ROUTES = {
  tableToMultiplier: (v) => v.acts("table"),
  busToSignificand: (v) => v.acts("bus", "read") && v.acts("significand", "write"),
  significandToBus: (v) => meet(v.words("significand", "read"), v.words("bus", "write")),
  significandToMultiplier: (v) => meet(v.words("significand", "read"), v.factors),
  significandToShifters: (v) => pairsInto(v, v.shifted),
  significandToAccumulator: (v) => pairsInto(v, v.words("accumulator", "write")),
  significandToSelector(v) {
    const augend = ROUTES.accumulatorToSelector(v) ? [] : v.latches("augend");
    const aligned = ROUTES.shiftersToSelector(v) ? [] : v.latches("aligned");
    return meet(v.words("significand", "read"), [...augend, ...aligned]);
  },
  accumulatorToShifters: (v) =>
    meet(v.words("accumulator", "read"), v.shifted) && !ROUTES.significandToShifters(v),
  accumulatorToSelector: (v) => meet(v.words("accumulator", "read"), v.latches("augend")),
  multiplierToShifters: (v) =>
    meet(v.product, v.words("shifter1", "shift", "in")) &&
    !ROUTES.accumulatorToShifters(v) &&
    !ROUTES.significandToShifters(v),
  multiplierToAdder: (v) => meet(orInverted(v.product), v.words("adder", "add", "b")),
  shiftersToSelector: (v) => v.acts("shifter0", "shift") || v.acts("shifter1"),
  selectorToAdder: (v) =>
    takesAugend(v) || meet(orInverted(v.selected("aligned")), v.words("adder", "add", "b")),
  adderToSelector: (v) => v.latches("column").length > 0,
  adderToAdder: (v) =>
    !takesAugend(v) &&
    meet(v.sum.flatMap((sum) => [sum, sum >> 64n]).filter(Boolean), v.words("adder", "add", "a")),
  adderToAccumulator: (v) =>
    !ROUTES.significandToAccumulator(v) &&
    !meet(v.words("accumulator", "read").filter(Boolean), v.words("accumulator", "write")) &&
    meet(halves(v.sum).filter(Boolean), halves(v.words("accumulator", "write"))),
  adderToSignificand: (v) =>
    storesResult(v) && meet(asStored(halves(v.sum)), asStored(v.words("significand", "write"))),
};
