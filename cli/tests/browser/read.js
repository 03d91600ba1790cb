// What a reader sees of the current cycle, or of each cycle as the slider is dragged over them all.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const text = (id) => document.getElementById(id).textContent;
const slider = document.getElementById("slider");

function readEvent(event) {
  const fields = all("[data-field]", event).map((field) => [field.dataset.field, field.textContent]);
  return { unit: event.closest(".block").dataset.unit, op: event.dataset.op, ...Object.fromEntries(fields) };
}

const overflows = (block) => block.scrollHeight > block.clientHeight || block.scrollWidth > block.clientWidth;

const read = () => ({
  cycle: document.getElementById("cycle").valueAsNumber,
  events: all(".event").map(readEvent),
  lit: all(".block.active").map((block) => block.dataset.unit),
  flags: all("#flags i")
    .map((cell) => cell.textContent)
    .join(""),
  host: text("host-state"),
  instruction: text("host-instruction"),
  line: text("line-name"),
  overflowing: all(".block.active")
    .filter(overflows)
    .map((block) => block.dataset.unit),
});

const [dragging] = arguments;
if (!dragging) return [read()];
return Array.from({ length: slider.max - slider.min + 1 }, (_, offset) => {
  slider.value = Number(slider.min) + offset;
  slider.dispatchEvent(new Event("input"));
  return read();
});
