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

  /** What a latch holds from its last load, unless that is zero, which any idle port gives too. */
  held(isLoad, field) {
    for (let index = this.index - 1; index >= 0; index--) {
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

/** Whether the significand memory's ports, side by side, give one of these 128-bit words. */
function pairsInto(view, taken) {
  const [first, second] = view.words("significand", "read");
  if (first === undefined) return false;
  return meet(second === undefined ? [first, first << 64n] : [(second << 64n) | first], taken);
}

/** On its way into memory, a word of the sum may have its top bit set, and a double its 11 lowest cleared. */
const asStored = (words) => words.map((word) => BigInt.asUintN(63, word) >> 11n);
