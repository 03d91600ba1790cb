// The chart of widths. A column has its narrowest and widest result as [log10, cycle, pc], under each measure, and
// [count, cycle, pc] for each kind of interval that has no place on a logarithmic scale.

const LANES = { unbounded: "Unbounded", point: "A point", empty: "Empty" };

const superscript = (n) => [...String(n)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");
const powerOfTen = (exponent) => (exponent === 0 ? "1" : `10${superscript(exponent)}`);

/** Three digits of the number with this logarithm, which may be far beyond a double's range. */
function fromLogarithm(logarithm) {
  if (Math.abs(logarithm) < 3) return (10 ** logarithm).toPrecision(3);
  const [digits, carry] = (10 ** (logarithm - Math.floor(logarithm))).toExponential(2).split("e");
  return `${digits}e${Math.floor(logarithm) + Number(carry)}`;
}

/** The least whole step of 1, 2 or 5 times a power of ten that covers `span` in at most `most` steps. */
function roundStep(span, most) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(span / most)));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => span / step <= most);
}

function multiples(step, from, to) {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, index) => from + index * step);
}

const entriesOf = (column, measure) =>
  [...(column[measure] ?? []), ...Object.keys(LANES).map((kind) => column[kind])].filter(Boolean);
const cycleOf = (column, measure) => (column[measure]?.[1] ?? entriesOf(column, measure)[0])[1];

/** Draws the chart, and gives the function from a cycle to its x. */
function drawWidths(root, width, measure) {
  const { cycles, columns } = report.widths;
  const [left, right, laneHeight] = [78, width - 12, 24];
  const x = (cycle) => left + 6 + ((right - left - 12) * cycle) / cycles;
  const parts = [];
  const label = (y, text) => svg("text", { x: left - 8, y: y + 4, "text-anchor": "end" }, text);
  const dot = clamp((right - left) / columns.length, 3.5, 7);
  const marks = (kind, points) =>
    svg("path", {
      class: `marks ${kind}`,
      "stroke-width": dot,
      d: points.map((point) => `M${point}h0`).join(""),
    });
  let top = 4;

  function addLane(kind) {
    const tallies = columns.map((column) => column[kind]).filter(Boolean);
    if (tallies.length === 0) return;
    const y = top + laneHeight / 2;
    parts.push(
      svg("rect", { class: "lane", x: left, y: top + 2, width: right - left, height: laneHeight - 4, rx: 4 }),
    );
    parts.push(
      label(y, LANES[kind].toLowerCase()),
      marks(
        kind,
        tallies.map(([, cycle]) => [x(cycle), y]),
      ),
    );
    top += laneHeight;
  }

  function addPlot() {
    const ranges = columns.map((column) => column[measure]).filter(Boolean);
    if (ranges.length === 0) return;
    const logarithms = ranges.flat().map(([logarithm]) => logarithm);
    const [least, most] = [Math.min(...logarithms), Math.max(...logarithms)];
    const step = roundStep(Math.max(1, most - least), 8);
    const floor = Math.floor(least / step) * step;
    const ceiling = Math.max(floor + step, Math.ceil(most / step) * step);
    const [upper, height] = [top + 14, clamp(width / 3, 200, 300)];
    const y = (logarithm) => upper + (height * (ceiling - logarithm)) / (ceiling - floor);
    const point = ([logarithm, cycle]) => [x(cycle), y(logarithm)];
    for (const exponent of multiples(step, floor, ceiling)) {
      parts.push(
        svg("path", { class: "grid", d: `M${left} ${y(exponent)}H${right}` }),
        label(y(exponent), powerOfTen(exponent)),
      );
    }
    const spans = ranges.map(([narrowest, widest]) => `M${point(widest)}V${y(narrowest[0])}`);
    parts.push(
      svg("path", { class: "range", "stroke-width": dot, d: spans.join("") }),
      marks("finite", ranges.flat().map(point)),
    );
    top = upper + height + 14;
  }

  addLane("unbounded");
  addPlot();
  addLane("point");
  addLane("empty");
  const room = Math.max(1, (right - left) / (40 + 12 * String(cycles).length));
  for (const cycle of multiples(roundStep(cycles, room), 0, cycles)) {
    const anchor = x(cycle) > right - 40 ? "end" : "middle";
    parts.push(svg("text", { x: x(cycle), y: top + 14, "text-anchor": anchor }, grouped(cycle)));
  }
  parts.push(label(top + 10, "cycle"), svg("line", { class: "cursor", y1: 0, y2: top }));
  root.setAttribute("height", top + 22);
  root.replaceChildren(...parts);
  return x;
}

/** A line of text for each entry of a column. */
function describeColumn(column, measure) {
  const item = (what, [, cycle, pc]) => {
    const line = report.widths.lines[pc];
    const link = html("a", { href: `#${line.anchor}` }, line.name);
    return html(
      "li",
      {},
      html("b", {}, what),
      ` at cycle ${grouped(cycle)}, `,
      link,
      " ",
      html("code", {}, line.text),
    );
  };
  const [narrowest, widest] = column[measure] ?? [];
  const extremes = !widest
    ? []
    : widest[0] === narrowest[0]
      ? [["Width", widest]]
      : [
          ["Widest", widest],
          ["Narrowest", narrowest],
        ];
  const scale = measure === "relative" ? " × its magnitude" : "";
  const kinds = Object.keys(LANES).filter((kind) => column[kind]);
  return [
    ...extremes.map(([name, entry]) => item(`${name} ${fromLogarithm(entry[0])}${scale}`, entry)),
    ...kinds.map((kind) => {
      const [count] = column[kind];
      return item(`${LANES[kind]}${count === 1 ? "" : ` ${grouped(count)} times, first`}`, column[kind]);
    }),
  ];
}

function makeWidthChart(columns) {
  const [view, chart] = [byId("width-view"), byId("width-chart")];
  const measure = () => view.querySelector(":checked").value;
  let [current, x] = [columns.length - 1, null];

  function select(index) {
    current = clamp(index, 0, columns.length - 1);
    const items = describeColumn(columns[current], measure());
    byId("width-readout").replaceChildren(...items);
    for (const end of ["x1", "x2"])
      chart.lastChild.setAttribute(end, x(cycleOf(columns[current], measure())));
    Object.assign(chart, {
      ariaValueNow: current,
      ariaValueText: items.map((it) => it.textContent).join("; "),
    });
  }

  function draw() {
    x = drawWidths(chart, view.clientWidth, measure());
    select(current);
  }

  function selectNearest(event) {
    const offset = event.clientX - chart.getBoundingClientRect().left;
    const distances = columns.map((column) => Math.abs(x(cycleOf(column, measure())) - offset));
    select(distances.indexOf(Math.min(...distances)));
  }

  const moves = { ArrowLeft: -1, ArrowRight: 1, PageUp: -20, PageDown: 20, Home: -Infinity, End: Infinity };
  chart.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.altKey || event.metaKey || !moves[event.key]) return;
    event.preventDefault();
    select(current + moves[event.key]);
  });
  chart.addEventListener("pointerdown", selectNearest);
  chart.addEventListener("pointermove", selectNearest);
  view.addEventListener("change", draw);
  Object.assign(chart, { ariaValueMin: 0, ariaValueMax: columns.length - 1 });
  view.hidden = false;
  draw();
  onResize(view, draw);
}

if (report.widths.columns.length > 0) makeWidthChart(report.widths.columns);
