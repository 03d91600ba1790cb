// A row for each unit and a column for each cycle, for the stretch of the window that the current cycle is in.

/**
 * Gives a function that shows the stretch around an index of `cycles`. `starts` says of each cycle whether an
 * instruction begins there, and a click calls `go` with an index.
 */
function makeTimeline(root, cycles, starts, go) {
  const [left, top, rowHeight] = [76, 18, 12];
  const bottom = top + rowHeight * report.units.length;
  const cursor = svg("rect", { class: "cursor", y: top - 1, height: bottom - top + 1, rx: 2 });
  let [current, first, count, step] = [0, NaN, 1, 1];
  const x = (index) => left + (index - first) * step;
  root.setAttribute("height", bottom + 18);

  function draw() {
    const end = Math.min(first + count, cycles.length);
    const shown = Array.from({ length: end - first }, (_, offset) => first + offset);
    const rows = report.units.flatMap((unit, row) => {
      const y = top + row * rowHeight;
      const cell = (index) =>
        `M${x(index) + 0.5} ${y + 0.5}h${step - 1.5}v${rowHeight - 1.5}H${x(index) + 0.5}z`;
      const busy = shown.filter((index) => cycles[index].events.some((it) => it.unit === unit));
      return [
        svg("text", { x: left - 6, y: y + 9, "text-anchor": "end" }, unit),
        svg("path", { class: "idle", d: shown.map(cell).join("") }),
        svg("path", { class: "busy", d: busy.map(cell).join("") }),
      ];
    });
    const boundaries = shown.filter((index) => starts[index] || index === first);
    const names = boundaries.flatMap((index, order) => {
      const room = Math.floor((x(boundaries[order + 1] ?? end) - x(index) - 3) / 6.5);
      const text = report.window.instructions[cycles[index].pc];
      const name = [text, text.split(" ")[0]].find((it) => it.length <= room) ?? "";
      const line = svg("path", { class: "boundary", d: `M${x(index) - 0.5} 2V${top}` });
      return [svg("text", { x: x(index) + 3, y: 12 }, name), ...(starts[index] ? [line] : [])];
    });
    const ticks = shown
      .filter((index) => cycles[index].cycle % 10 === 0 && (index + 6 < first + count || count < 7))
      .map((index) => svg("text", { x: x(index), y: bottom + 13 }, grouped(cycles[index].cycle)));
    root.replaceChildren(...rows, ...names, ...ticks, cursor);
  }

  function show(index) {
    current = index;
    if (!(index >= first && index < first + count)) {
      first = clamp(index - Math.floor(count / 2), 0, Math.max(0, cycles.length - count));
      draw();
    }
    cursor.setAttribute("x", x(index) - 0.5);
    cursor.setAttribute("width", step + 0.5);
  }

  onResize(root.parentElement, (width) => {
    count = Math.max(1, Math.floor((width - left - 2) / 12));
    [first, step] = [NaN, Math.max(2, (width - left - 2) / count)];
    show(current);
  });
  root.addEventListener("click", (event) => {
    const offset = event.clientX - root.getBoundingClientRect().left - left;
    if (offset >= 0) go(first + Math.floor(offset / step));
  });
  return show;
}
