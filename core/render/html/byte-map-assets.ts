// The style and the script of a byte map. The script runs in the browser, and puts names in the page only as text.

export const BYTE_MAP_STYLE = `
[data-byte-map] { min-height: 60px; }
.map { font: 12px ui-monospace, Menlo, Consolas, monospace; min-width: 280px; }
.map-row { display: flex; margin-bottom: 2px; }
.map-row.lanes .map-offset { box-shadow: inset -3px 0 var(--paper), inset -5px 0 var(--line); }
.map-row.cache-line { border-top: 2px dashed var(--accent); margin-top: 3px; padding-top: 3px; }
.map-offset { flex: 0 0 9ch; padding: 4px 8px 0 0; text-align: right; color: var(--soft); }
.map-cells { position: relative; flex: 1; }
.map-ruler .map-cells { display: flex; color: var(--soft); }
.map-ruler span { flex: 1; padding-left: 4px; border-left: 1px solid var(--line); }
.part { position: absolute; height: 24px; line-height: 22px; text-indent: 5px; overflow: hidden; white-space: nowrap;
  text-overflow: ellipsis; border: 1px solid var(--paper); border-radius: 4px; background: hsl(var(--hue) 60% var(--tint)); }
.part.continued { color: var(--soft); }
.part.marked { border: 2px solid var(--accent); line-height: 20px; font-weight: 700; }
.part.hole, .part.tail { color: var(--waste); font-weight: 600;
  background: repeating-linear-gradient(135deg, var(--waste-fill) 0 5px, var(--paper) 5px 8px); border-color: var(--waste); }
.part.unknown, .part.deliberate { color: var(--soft); background: var(--panel); border: 1px dashed var(--soft); }
`;

export const BYTE_MAP_SCRIPT = `
function element(tag, className, text) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  if (text !== undefined) made.textContent = text;
  return made;
}

function amount(bits) {
  const [count, unit] = bits % 8 === 0 ? [bits / 8, "byte"] : [bits, "bit"];
  return count + " " + unit + (count === 1 ? "" : "s");
}

function position(bits) {
  return Math.floor(bits / 8) + (bits % 8 === 0 ? "" : ":" + (bits % 8));
}

// A row holds 8 bytes. Rows in which nothing starts or ends are drawn as one, so a huge array costs no more than a
// small one. Parts that overlap, as in a union, go in lanes.
function drawByteMap({ sizeBits, lineBits, parts }) {
  const ROW = 64;
  const HUES = [212, 152, 42, 275, 185, 95];
  const GAPS = { hole: "hole", tail: "padding", deliberate: "deliberate padding", unknown: "not stated" };
  const breaks = new Set([0, Math.ceil(sizeBits / ROW)]);
  for (const [offset, size] of parts) {
    const [first, last] = [Math.floor(offset / ROW), Math.ceil((offset + size) / ROW)];
    breaks.add(first).add(first + 1).add(last);
    if ((offset + size) % ROW !== 0) breaks.add(last - 1);
  }
  const starts = [...breaks].sort((a, b) => a - b).map((row) => row * ROW);
  const waiting = parts.map((part, index) => ({ part, index })).sort((a, b) => b.part[0] - a.part[0] || b.index - a.index);
  const map = element("div", "map");
  const ruler = map.appendChild(element("div", "map-row map-ruler"));
  ruler.append(element("div", "map-offset"), element("div", "map-cells"));
  for (let byte = 0; byte < ROW / 8; byte++) ruler.lastChild.append(element("span", "", "+" + byte));
  let active = [];
  starts.slice(0, -1).forEach((start, index) => {
    const end = starts[index + 1];
    active = active.filter(({ part }) => part[0] + part[1] > start);
    while (waiting.length > 0 && waiting.at(-1).part[0] < end) active.push(waiting.pop());
    const row = map.appendChild(element("div", start > 0 && start % lineBits === 0 ? "map-row cache-line" : "map-row"));
    row.append(element("div", "map-offset", String(start / 8)));
    const cells = row.appendChild(element("div", "map-cells"));
    const laneEnds = [];
    for (const { part: [offset, size, name, type, marked], index: order } of active) {
      const [from, to] = [Math.max(offset - start, 0), Math.min(offset + size - start, ROW)];
      let lane = laneEnds.findIndex((laneEnd) => laneEnd <= from);
      if (lane < 0) lane = laneEnds.length;
      laneEnds[lane] = to;
      const label = name ?? GAPS[type];
      const more = end - start > ROW ? " (" + amount(end - start) + " more)" : "";
      const classes = ["part", name === null && type, offset < start && "continued", marked && "marked"];
      const cell = element("div", classes.filter(Boolean).join(" "), to - from < 4 ? "" : offset < start ? "\\u2026 " + label + more : label);
      cell.title = label + (name === null ? "" : ": " + type) + "\\n" + amount(size) + " at " + position(offset);
      cell.style.cssText = "left:" + (from * 100) / ROW + "%;width:" + ((to - from) * 100) / ROW + "%;top:" + lane * 24 + "px";
      cell.style.setProperty("--hue", HUES[order % HUES.length]);
      cells.append(cell);
    }
    row.classList.toggle("lanes", laneEnds.length > 1);
    cells.style.height = Math.max(1, laneEnds.length) * 24 + "px";
  });
  return map;
}

const mapsInView = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (!isIntersecting) continue;
    mapsInView.unobserve(target);
    target.append(drawByteMap(JSON.parse(target.dataset.byteMap)));
  }
}, { rootMargin: "2000px" });
for (const holder of document.querySelectorAll("[data-byte-map]")) mapsInView.observe(holder);
`;
