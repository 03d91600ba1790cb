// The block diagram, at one cycle.

/** How each operation is shown: rows of [label, value], in which {field} stands for a field of the event. */
const ROWS = {
  read: [["read {addr}", "{data}"]],
  write: [["write {addr}", "{data}"]],
  start: [
    ["start", "{a}"],
    ["times", "{b}"],
  ],
  pass: [
    ["pass", "{a} × {b} << {place}"],
    ["so far", "{sum}"],
  ],
  done: [["done", "{out}"]],
  add: [
    ["a", "{a}"],
    ["b", "{b}"],
    ["carry in", "{carry}"],
    ["sum", "{out}"],
  ],
  shift: [
    ["in", "{in}"],
    ["left by", "{amount}"],
    ["out", "{out}"],
  ],
  detect: [
    ["in", "{in}"],
    ["leading zeros", "{leading}"],
  ],
  latch: [["{name}", "{data}"]],
  flags: [],
};
const EXPONENT_ROWS = [["add", "{a} + {b} = {out}"]];

function fillIn(template, event) {
  const field = (name) => html("span", { "data-field": name }, String(event[name]));
  return template.split(/[{}]/).map((piece, index) => (index % 2 ? field(piece) : piece));
}

/** A header's fields, in words. docs/hardware.md has them. */
function explainHeader(bits) {
  const sign = (bits >>> 15) & 1 ? "−" : "+";
  const [exponent, length, index] = [(bits >>> 16) - 32768, ((bits >>> 8) & 31) + 1, bits & 255];
  return [`${sign}0`, `${sign}2^${exponent}, ${length} at ${index}`, `${sign}∞`, "NaN"][(bits >>> 13) & 3];
}

function explainDouble(bits) {
  return String(new Float64Array(BigUint64Array.of(bits).buffer)[0].toPrecision(6));
}

function showEvent(event) {
  const meaning =
    event.unit === "header"
      ? explainHeader(Number(event.data))
      : event.unit === "registers"
        ? explainDouble(BigInt(event.data))
        : "";
  const rows = (event.unit === "exponent" ? EXPONENT_ROWS : ROWS[event.op]).map(([label, value]) =>
    html(
      "div",
      {},
      html("span", {}, ...fillIn(label, event)),
      ...(meaning ? [html("em", {}, meaning)] : []),
      html("code", {}, ...fillIn(value, event)),
    ),
  );
  return html("div", { class: "event", "data-op": event.op }, ...rows);
}

/** A path through the corners, on a gap that parts it from the wires it crosses, and its arrowhead. */
function drawWire(corners, kind = "") {
  const [fromX, fromY, x, y] = corners.slice(-4);
  const [dx, dy] = [Math.sign(x - fromX), Math.sign(y - fromY)];
  const [baseX, baseY] = [x - 9 * dx, y - 9 * dy];
  const d = `M${[...corners.slice(0, -2), baseX, baseY].join(" ")}`;
  const head = `M${x} ${y} ${baseX - 5 * dy} ${baseY - 5 * dx} ${baseX + 5 * dy} ${baseY + 5 * dx}z`;
  const parts = [
    svg("path", { class: "gap", d }),
    svg("path", { d }),
    svg("path", { class: "head", d: head }),
  ];
  return svg("g", { class: `wire ${kind}` }, ...parts);
}

function drawOutline([x, y, width, height, label = ""]) {
  const text = svg("text", { x: x + width / 2, y: y + height / 2 }, label);
  return svg("g", {}, svg("rect", { class: "outline", x, y, width, height, rx: 11 }), text);
}

/** Builds the diagram. Gives a function that shows the cycle at an index of `cycles`. */
function makeDiagram(root, cycles) {
  const layout = report.ieee ? IEEE : COPROCESSOR;
  const [width, height] = layout.size;
  const wires = layout.wires.map(([corners, carries, kind]) => ({
    element: drawWire(corners, kind),
    carries,
  }));
  const drawing = [...wires.map((wire) => wire.element), ...layout.outlines.map(drawOutline)];
  root.style = `--width:${width};--height:${height}`;
  root.append(svg("svg", { viewBox: `0 0 ${width} ${height}`, "aria-hidden": true }, ...drawing));

  const blocks = new Map();
  for (const [unit, title, x, y, w, h] of layout.blocks) {
    const heading = html("h3", {}, title, html("small", {}, report.sizes[unit] ?? ""));
    const attributes = { class: "block", "data-unit": unit, style: `--x:${x};--y:${y};--w:${w};--h:${h}` };
    blocks.set(unit, root.appendChild(html("div", attributes, heading, html("div"))));
  }
  const showFlags = blocks.has("accumulator")
    ? addFlags(blocks.get("accumulator"), report.accumulator)
    : () => {};
  let masks = report.window.flags;
  const flags = cycles.map(({ events }) => (masks = events.find((it) => it.op === "flags") ?? masks));

  return (index) => {
    const eventsOf = (unit) => cycles[index].events.filter((it) => it.unit === unit);
    for (const [unit, block] of blocks) {
      block.classList.toggle("active", eventsOf(unit).length > 0);
      block.children[1].replaceChildren(...eventsOf(unit).map(showEvent));
    }
    showFlags(flags[index], eventsOf("accumulator"));
    const cycle = { events: cycles[index].events, routes: report.window.routes[index] };
    for (const { element, carries } of wires) element.classList.toggle("active", carries(cycle));
  };
}
