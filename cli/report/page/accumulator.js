// The long accumulator's segments and their flags.

const FLAGS_IN_A_ROW = 16;
const FLAGS = { zeros: ["0", "all zeros"], ones: ["1", "all ones"], neither: ["·", "neither"] };

/** Adds the accumulator's flags to its block, the most significant first. Gives a function that sets them. */
function addFlags(block, { segments, flagged }) {
  const cells = Array.from({ length: segments }, (_, segment) => html("i", { "data-segment": segment }));
  const grid = html("div", { id: "flags", role: "img" });
  for (let least = 0; least < segments; least += FLAGS_IN_A_ROW) {
    const row = cells.slice(least, least + FLAGS_IN_A_ROW).reverse();
    const padding = Array.from({ length: FLAGS_IN_A_ROW - row.length }, () => html("span"));
    grid.prepend(...padding, html("span", {}, least + row.length - 1), ...row, html("span", {}, least));
  }
  const key = (attributes, mark, meaning) => html("span", {}, html("i", attributes, mark), meaning);
  const flagKeys = Object.entries(FLAGS).map(([flag, [mark, meaning]]) =>
    key({ "data-flag": flag }, mark, meaning),
  );
  const portKeys = ["read", "write"].map((op) => key({ class: op }, "", op));
  block.append(grid, html("div", { class: "legend" }, ...(flagged ? flagKeys : ["No flags"]), ...portKeys));

  return (masks, events) => {
    const has = (flag, segment) => (BigInt(masks[flag]) >> BigInt(segment)) & 1n;
    cells.forEach((cell, segment) => {
      cell.className = events
        .filter((it) => it.addr === segment)
        .map((it) => it.op)
        .join(" ");
      if (!flagged) return;
      cell.dataset.flag = ["zeros", "ones"].find((flag) => has(flag, segment)) ?? "neither";
      const [mark, meaning] = FLAGS[cell.dataset.flag];
      Object.assign(cell, { textContent: mark, title: `Segment ${segment}: ${meaning}` });
    });
    grid.ariaLabel = flagged
      ? `Flags after this cycle: zeros ${masks.zeros}, ones ${masks.ones}`
      : "Segments";
  };
}
