// The style and the script of inspect's page. Only the visible rows of the list, and the one open type, are in the DOM.

export const INSPECT_STYLE = `
body { display: flex; height: 100vh; }
nav { flex: 0 0 340px; min-width: 0; display: flex; flex-direction: column; gap: 8px; padding: 14px 12px 0;
  background: var(--panel); border-right: 1px solid var(--line); }
h1 { margin: 0; font-size: 14px; overflow-wrap: anywhere; max-height: 25vh; overflow-y: auto; flex: none; }
nav p { margin: -4px 0 0; font-size: 12px; overflow-wrap: anywhere; }
nav details { flex: none; max-height: 30vh; overflow: auto; overflow-wrap: anywhere; }
nav ul { margin: 4px 0; padding-left: 20px; }
summary { cursor: pointer; }
.warnings { color: var(--waste); }
input, select { font: inherit; color: inherit; padding: 5px 8px; background: var(--paper); border: 1px solid var(--line);
  border-radius: 6px; }
.bar { display: flex; justify-content: space-between; align-items: center; }
#list { flex: 1; min-height: 0; overflow-y: auto; margin: 0 -12px; border-top: 1px solid var(--line); }
#rows { position: relative; }
#rows a { position: absolute; left: 0; right: 0; height: 26px; padding: 0 12px; display: flex; gap: 8px;
  align-items: center; color: inherit; text-decoration: none; white-space: nowrap; }
#rows a:hover { background: var(--line); }
#rows a[aria-selected=true], #rows a[aria-selected=true] * { background: var(--accent); color: var(--paper); }
#rows .name { flex: 1; overflow: hidden; text-overflow: ellipsis; }
.long-names nav { flex-basis: min(460px, 45vw); }
.long-names #rows a { height: 42px; border-bottom: 1px solid var(--line); }
.long-names #rows .name { white-space: normal; word-break: break-all; max-height: 40px; }
.saving, .better summary { color: var(--accent); }
.better { margin-top: 12px; padding: 8px 12px; overflow-wrap: anywhere; background: var(--panel); border-radius: 6px; }
.better summary { font-weight: 600; }
.better pre { margin: 8px 0; max-height: 40vh; overflow: auto; }
.waste, tr.hole, tr.tail { color: var(--waste); }
tr.unknown, tr.deliberate { color: var(--soft); }
main { flex: 1; min-width: 0; overflow: auto; padding: 14px 24px 40px; }
h2 { margin: 0; font: 600 19px ui-monospace, Menlo, Consolas, monospace; overflow-wrap: anywhere; }
main p { margin: 4px 0; overflow-wrap: anywhere; }
.columns { display: flex; flex-wrap: wrap; gap: 24px; margin-top: 16px; align-items: flex-start; }
.columns > * { flex: 1 1 420px; }
.layouts { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(320px, 1fr); gap: 8px 24px; margin-top: 12px;
  grid-template-rows: repeat(4, auto); align-items: start; }
.layouts > section { display: contents; }
.layouts table { width: 100%; }
h3 { margin: 0; font-size: 13px; white-space: pre-line; overflow-wrap: anywhere; }
table { border-collapse: collapse; }
th { color: var(--soft); font-weight: 400; }
th, td { padding: 2px 8px; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
.figure { width: 1%; text-align: right; white-space: nowrap; }
@media (max-width: 760px) { body { flex-direction: column; } nav, .long-names nav { flex-basis: 40vh; min-height: 0; } main { padding: 12px; } }
`;

export const INSPECT_SCRIPT = `
const [search, sort, count, list, rows, detail] = ["search", "sort", "count", "list", "rows", "detail"].map((id) =>
  document.getElementById(id));
const namesakes = new Map();
const types = document.getElementById("types").textContent.split("\\n").filter(Boolean).map((line) => {
  const tab = line.indexOf("\\t");
  const [name, kind, sizes, waste, saving, label] = JSON.parse(line.slice(0, tab));
  const earlier = namesakes.get(name) ?? 0;
  namesakes.set(name, earlier + 1);
  const link = "#" + encodeURIComponent(name) + (earlier > 0 ? "/" + (earlier + 1) : "");
  const sizeText = sizes === null ? "?" : [...new Set(sizes)].map((bits) => bits / 8).join("\\u2013") + " B";
  return { name, kind, size: sizes?.[1] ?? 0, sizeText, waste, saving, label: label ?? name, link, lower: name.toLowerCase(),
    details: line.slice(tab + 1) };
});
const hasLongNames = types.some(({ name }) => name.length > 24 && /<|::/.test(name));
document.body.classList.toggle("long-names", hasLongNames);
const ROW_HEIGHT = hasLongNames ? 42 : 26;
const ORDERS = {
  listed: () => 0,
  name: (a, b) => (a.lower > b.lower) - (a.lower < b.lower),
  size: (a, b) => b.size - a.size,
  waste: (a, b) => b.waste - a.waste,
  saving: (a, b) => b.saving - a.saving,
};
let shown = types;
let current = null;

function matches(name, pieces) {
  let from = 0;
  return pieces.every((piece) => {
    const found = name.indexOf(piece, from);
    from = found + piece.length;
    return found >= 0;
  });
}

function filter() {
  const query = search.value.trim().toLowerCase();
  const pieces = query.split("*");
  shown = types.filter((type) => matches(type.lower, pieces));
  shown.sort((a, b) => (b.lower === query) - (a.lower === query) || ORDERS[sort.value](a, b));
  count.textContent = (shown.length === types.length ? "" : shown.length + " of ") + types.length + (types.length === 1 ? " type" : " types");
  rows.style.height = shown.length * ROW_HEIGHT + "px";
  list.scrollTop = 0;
  drawList();
}

function drawList() {
  const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - 5);
  rows.replaceChildren(...shown.slice(first, first + Math.ceil(list.clientHeight / ROW_HEIGHT) + 10).map((type, index) => {
    const row = element("a", "mono");
    row.href = type.link;
    row.title = type.kind + " " + type.name + (type.waste > 0 ? "\\n" + amount(type.waste) + " wasted" : "");
    row.setAttribute("role", "option");
    row.setAttribute("aria-selected", type === current);
    row.style.top = (first + index) * ROW_HEIGHT + "px";
    const waste = type.waste >= 8 ? Math.floor(type.waste / 8) + " wasted" : "";
    const showsSaving = sort.value === "saving" && type.saving > 0;
    const figure = showsSaving ? element("span", "saving", "saves " + type.saving / 8 + " of") : element("span", "waste", waste);
    row.append(element("span", "name", type.label), figure);
    row.append(element("span", "soft", type.sizeText));
    return row;
  }));
}

function table(headings, figures, lines) {
  const made = element("table", "mono");
  const add = (tag, texts) => {
    const row = made.appendChild(element("tr"));
    texts.forEach((text, column) => row.append(element(tag, column < figures ? "figure" : "", text)));
    return row;
  };
  add("th", headings);
  for (const { texts, className = "", depth = 0 } of lines) {
    const row = add("td", texts);
    row.className = className;
    row.lastChild.style.paddingLeft = 8 + depth * 18 + "px";
  }
  return made;
}

function betterOrder({ heading, lines, notes }) {
  const box = element("details", "better");
  box.open = lines.length <= 12;
  box.append(element("summary", "", heading), element("pre", "mono", lines.join("\\n")));
  box.append(...notes.map((note) => element("p", "soft", "Note: " + note + ".")));
  return box;
}

function memberTable({ rows: members, values }) {
  if (values) return table(["value", "enumerator"], 1, values.map(([name, value]) => ({ texts: [value, name] })));
  const sizeText = (size) => (size === null ? "?" : size % 8 === 0 ? size / 8 : amount(size));
  const lines = members.map(([depth, offset, size, text, className]) =>
    ({ texts: [offset === null ? "?" : position(offset), sizeText(size), text], className, depth }));
  return table(["offset", "size", "member"], 2, lines);
}

// A long list of targets is folded, after its first few.
function labelList(tag, prefix, labels) {
  if (labels.length <= 4) return element(tag, "", prefix + labels.join(tag === "h3" ? ",\\n" : ", "));
  const folded = element("details");
  const summary = folded.appendChild(element("summary"));
  summary.append(element(tag === "h3" ? "b" : "span", "", prefix + labels.slice(0, 3).join(", ") + " and " + (labels.length - 3) + " more"));
  folded.append(element("p", "soft", labels.slice(3).join(", ")));
  return folded;
}

function oneLayout(layout) {
  const { labels, summary, origin, map, better } = layout;
  const columns = element("div", "columns");
  columns.append(...(map ? [drawByteMap(map)] : []), memberTable(layout));
  const where = labels.length === 0 ? [] : [labelList("p", labels.length > 1 ? "The same on " : "On ", labels)];
  return [element("p", "", summary), ...where, element("p", "soft", origin), ...(better ? [betterOrder(better)] : []), columns];
}

// Each layout is a column of four cells, so that the maps start on one line, and so do the tables.
function severalLayouts(layouts) {
  const grid = element("div", "layouts");
  for (const layout of layouts) {
    const { labels, summary, map, better } = layout;
    const head = element("div");
    head.append(labelList("h3", "", labels), element("p", "", summary));
    const cells = [head, map && drawByteMap(map), memberTable(layout), better && betterOrder(better)];
    grid.appendChild(element("section")).append(...cells.map((cell) => cell ?? element("div")));
  }
  const origins = [...new Set(layouts.map(({ origin }) => origin))].filter(Boolean).join("; ");
  const outlined = layouts[0].map ? " Members whose offset or size differs are outlined." : "";
  return [element("p", "", layouts.length + " layouts." + outlined), element("p", "soft", origins), grid];
}

function show(type) {
  current = type ?? null;
  drawList();
  if (!type) return detail.replaceChildren(element("p", "soft", "No types to show."));
  const { layouts, absentFrom } = JSON.parse(type.details);
  detail.replaceChildren(
    element("h2", "", type.kind + " " + type.name),
    ...(absentFrom.length > 0 ? [labelList("p", "Not listed for ", absentFrom)] : []),
    ...(layouts.length === 1 ? oneLayout(layouts[0]) : severalLayouts(layouts)),
  );
  detail.scrollTo(0, 0);
}

function showLinked() {
  const type = types.find(({ link }) => link === location.hash) ?? types.find(({ kind }) => kind !== "enum") ?? types[0];
  const top = shown.indexOf(type) * ROW_HEIGHT;
  if (top >= 0 && (top < list.scrollTop - ROW_HEIGHT || top > list.scrollTop + list.clientHeight)) list.scrollTop = top;
  show(type);
}

function step(event) {
  const move = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
  if (move === undefined || shown.length === 0) return;
  event.preventDefault();
  const index = move === 0 ? 0 : Math.min(shown.length - 1, Math.max(0, shown.indexOf(current) + move));
  const top = index * ROW_HEIGHT;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
  show(shown[index]);
  location.replace(shown[index].link);
}

search.addEventListener("input", filter);
search.addEventListener("keydown", step);
sort.addEventListener("change", filter);
list.addEventListener("scroll", drawList);
addEventListener("resize", drawList);
addEventListener("hashchange", showLinked);
filter();
showLinked();
`;
