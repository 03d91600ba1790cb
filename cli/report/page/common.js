// What every script uses. Text reaches the page only as text nodes and attributes, never as markup.

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);
const grouped = (count) => count.toLocaleString("en-US");
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

const builder =
  (namespace) =>
  (tag, attributes = {}, ...children) => {
    const element = document.createElementNS(namespace, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  };
const html = builder(document.body.namespaceURI);
const svg = builder(byId("timeline").namespaceURI);

/** Calls `draw` with the element's width whenever that changes. */
function onResize(element, draw) {
  let drawn = 0;
  new ResizeObserver(() => {
    // Drawing changes the height, which an observer may not do in its own frame.
    if (element.clientWidth !== drawn) requestAnimationFrame(() => draw((drawn = element.clientWidth)));
  }).observe(element);
}
