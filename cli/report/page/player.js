// The slider, buttons and keys that pick a cycle, and the instruction and line that go with it.

const PAGE_CYCLES = 50;
const PLAY_MILLISECONDS = 400;

function showText(id, text) {
  Object.assign(byId(id), { textContent: text, title: text });
}

/** Shows who does what in the cycle at `index`, and gives the same in words. */
function showInstructions(cycle, index) {
  const { places, instructions, lines } = report.window;
  const [inUnit, charged] = places[index];
  const [host, line] = [cycle.events.at(-1), lines[charged]];
  const state = host.cause ? `waits (${host.cause}) at` : "issues";
  showText("unit-instruction", instructions[inUnit] ?? "(idle)");
  showText("host-state", state);
  showText("host-instruction", instructions[host.pc]);
  showText("line-name", line?.name ?? "");
  showText("line-text", line?.text ?? "(the end)");
  byId("host-state").classList.toggle("stalled", host.op === "stall");
  byId("line-name").hidden = !line;
  byId("line-name").href = `#${line?.anchor}`;
  document.querySelector(".listing .current")?.classList.remove("current");
  byId(line?.anchor)?.classList.add("current");

  const active = new Set(cycle.events.slice(0, -1).map((it) => it.unit));
  return `Cycle ${cycle.cycle}, ${instructions[cycle.pc]}; active: ${[...active].join(", ") || "none"}`;
}

/** The cycle that the address names as #cycle-N; or the last before a trap; or the one with the most to show. */
function openingIndex(cycles) {
  const named = /^#cycle-(\d+)$/.exec(location.hash);
  if (named) return Number(named[1]) - cycles[0].cycle;
  if (report.failed && cycles.at(-1).cycle + 1 === report.window.total) return cycles.length - 1;
  const sizes = cycles.map(({ events }) => JSON.stringify(events).length);
  return sizes.indexOf(Math.max(...sizes));
}

/** For each cycle, whether it is the first that is charged to an instruction, or to another issue of the same. */
function findStarts(cycles) {
  let issued = false;
  return cycles.map(({ pc, events }, index) => {
    const issues = events.at(-1).op === "issue" && events.at(-1).pc === pc;
    const starts = index > 0 && (pc !== cycles[index - 1].pc || (issues && issued));
    issued = (issued && !starts) || issues || report.window.places[index][0] !== null;
    return starts;
  });
}

function makePlayer(cycles) {
  const [slider, field, play] = ["slider", "cycle", "play"].map(byId);
  const [first, last] = [cycles[0].cycle, cycles.length - 1];
  const starts = findStarts(cycles);
  const showDiagram = makeDiagram(byId("diagram"), cycles);
  const showTimeline = makeTimeline(byId("timeline"), cycles, starts, (index) => {
    go(index);
    slider.focus({ preventScroll: true });
  });
  let [current, timer] = [0, null];

  function show(index) {
    current = clamp(index, 0, last);
    slider.value = field.value = first + current;
    slider.ariaValueText = showInstructions(cycles[current], current);
    showDiagram(current);
    showTimeline(current);
  }

  function pause() {
    clearInterval(timer);
    [timer, play.textContent] = [null, "Play"];
  }

  function go(index) {
    pause();
    show(index);
  }

  function togglePlay() {
    if (timer) return pause();
    if (current === last) show(0);
    timer = setInterval(() => (current + 1 < last ? show : go)(current + 1), PLAY_MILLISECONDS);
    play.textContent = "Pause";
  }

  const actions = {
    previous: () => go(current - 1),
    next: () => go(current + 1),
    "previous-instruction": () => go(starts.lastIndexOf(true, Math.max(0, current - 1))),
    "next-instruction": () =>
      go(starts.includes(true, current + 1) ? starts.indexOf(true, current + 1) : last),
    play: togglePlay,
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);

  const arrows = {
    ArrowLeft: (event) => actions[event.shiftKey ? "previous-instruction" : "previous"](),
    ArrowRight: (event) => actions[event.shiftKey ? "next-instruction" : "next"](),
  };
  const keys = {
    ...arrows,
    PageUp: () => go(current - PAGE_CYCLES),
    PageDown: () => go(current + PAGE_CYCLES),
    Home: () => go(0),
    End: () => go(last),
  };
  // A key keeps its usual job wherever it has one: scrolling the page, pressing a button, or editing the field.
  document.addEventListener("keydown", (event) => {
    const { target } = event;
    const offered =
      target === document.body
        ? arrows
        : target === slider
          ? { ...keys, " ": togglePlay }
          : target !== field && byId("player").contains(target)
            ? keys
            : {};
    if (event.ctrlKey || event.altKey || event.metaKey || !offered[event.key]) return;
    event.preventDefault();
    offered[event.key](event);
  });

  for (const input of [slider, field]) Object.assign(input, { min: first, max: first + last });
  field.style = `--digits:${String(first + last).length}`;
  field.addEventListener("focus", pause);
  slider.addEventListener("input", () => go(slider.valueAsNumber - first));
  field.addEventListener("change", () => go(field.value ? Math.round(field.valueAsNumber) - first : current));
  addEventListener("hashchange", () => location.hash.startsWith("#cycle-") && go(openingIndex(cycles)));
  byId("player").hidden = false;
  show(openingIndex(cycles));
}

const traced = byId("trace").textContent.split("\n").filter(Boolean);
if (traced.length > 0) makePlayer(traced.map((line) => JSON.parse(line)));
