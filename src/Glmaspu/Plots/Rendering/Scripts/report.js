// The explorer of a scan's report. Text from the scan reaches the page only as text nodes.
const PAGE = 25;
const $ = (id) => document.getElementById(id);
const scan = JSON.parse($("scan").textContent);
const record = (names, cells) => Object.fromEntries(names.map((name, k) => [name, cells[k] ?? null]));
const sets = scan.sets.map(([cells, masks, variables]) => {
  const set = Object.assign(record(scan.columns, cells), { masks, strongest: variables });
  set.words = [set.set, set.top_variable, ...variables.map(([name]) => name)].join("\n").toLowerCase();
  return set;
});
const has = (column) => sets.some((set) => set[column] != null);
const masksOf = (set) => set.masks.map((cells) => record(scan.maskColumns, cells));
const withEffect = (set) => (set.burden ??= masksOf(set).find((mask) => `${mask.mask}/${mask.max_maf}` === set.best) ?? set);
const collator = new Intl.Collator("en", { numeric: true });
const view = { sort: "p-value", sign: 1, page: 0, ordered: sets, shown: sets, chosen: null };

function element(tag, children = [], attributes = {}) {
  const made = document.createElement(tag);
  made.append(...[children].flat().filter((child) => child != null));
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// Three digits, from the logarithm so that a p-value cannot underflow.
function showLog(log10) {
  if (log10 == null) return "";
  if (log10 >= -3) return String(Number((10 ** log10).toPrecision(3)));
  const exponent = Math.floor(log10);
  const digits = Number((10 ** (log10 - exponent)).toFixed(2));
  return digits >= 10 ? `1e${exponent + 1}` : `${digits}e${exponent}`;
}
const logOf = (p) => (p == null ? null : Math.log10(p));
const showP = (row) => (row.is_bound === "TRUE" ? "≤ " : "") + showLog(row.log10p);
const showCount = (count) => (count == null ? "" : Number(count).toLocaleString("en"));
const three = (value) => (value == null ? "NA" : Number(value.toPrecision(3)));
const showEffect = (row) =>
  row.burden_effect == null ? "" : `${three(row.burden_effect)} (${three(row.burden_lower)} to ${three(row.burden_upper)})`;
const showCarriers = (row) =>
  row.case_carriers == null ? showCount(row.carriers) : `${showCount(row.case_carriers)} / ${showCount(row.carriers - row.case_carriers)}`;
const SHORT = { "odds ratio": "OR", "rate ratio": "RR", "hazard ratio": "HR", difference: "β" };
const showMeasured = (row) => (row.burden_effect == null ? "" : `${SHORT[row.burden_measure] ?? row.burden_measure} ${showEffect(row)}`);

// A heading, what it sorts by, and what it shows.
const columns = [
  ["set", (set) => set.set],
  has("outcome") && ["outcome", (set) => set.outcome],
  has("chr") && ["chr", (set) => set.chr && `${set.chr}:${set.start}`, (set) => set.chr],
  ["variables", (set) => set.variables],
  ["p-value", (set) => set.log10p, (set) => (set.log10p == null ? set.status : showP(set))],
  has("p_bh") && ["FDR", (set) => set.p_bh, (set) => showLog(logOf(set.p_bh))],
  sets.some((set) => withEffect(set).burden_effect != null) &&
    ["burden's effect", (set) => withEffect(set).burden_effect, (set) => showMeasured(withEffect(set))],
  !sets[0]?.masks.length && ["top variable", (set) => set.top_variable],
].filter(Boolean);

const levels = {
  all: () => true,
  nominal: (set) => set.log10p != null && set.log10p <= Math.log10(0.05),
  fdr: (set) => set.p_bh != null && set.p_bh <= 0.05,
  bonferroni: (set) => set.p_bonferroni != null && set.p_bonferroni <= 0.05,
  untested: (set) => set.log10p == null,
};

function matcher(query) {
  const inWords = (set) => set.words.includes(query);
  const region = /^(?:chr)?(\w+):(\d+)(?:-(\d+))?$/.exec(query.replaceAll(",", ""));
  if (!region) return inWords;
  const [, chromosome, from, to = from] = region;
  return (set) => inWords(set) || (set.chr?.toLowerCase() === chromosome && set.start <= Number(to) && set.end >= Number(from));
}

function filter() {
  const [outcome, chromosome, level] = [$("outcome").value, $("chromosome").value, levels[$("level").value]];
  const matches = matcher($("search").value.trim().toLowerCase());
  view.shown = view.ordered.filter(
    (set) => (!outcome || set.outcome === outcome) && (!chromosome || set.chr === chromosome) && level(set) && matches(set));
  turnTo(0);
}

// A set without the value comes last, either way.
function sortBy([heading, key]) {
  view.sign = view.sort === heading ? -view.sign : 1;
  view.sort = heading;
  const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
  view.ordered = sets
    .map((set) => [key(set), set])
    .sort(([a], [b]) => (a == null || b == null ? (a == null) - (b == null) : view.sign * compare(a, b)))
    .map(([, set]) => set);
  filter();
}

function pressable(made, press) {
  made.tabIndex = 0;
  made.onclick = press;
  made.onkeydown = (event) => event.key === "Enter" && press();
  return made;
}

function turnTo(page) {
  view.page = page;
  const first = page * PAGE;
  const rows = view.shown.slice(first, first + PAGE);
  const order = view.sign > 0 ? "ascending" : "descending";
  const heading = (column) =>
    pressable(element("th", column[0], column[0] === view.sort ? { "aria-sort": order } : {}), () => sortBy(column));
  const row = (set) => {
    const cells = columns.map(([, key, show = key]) => element("td", show(set), { title: show(set) ?? "" }));
    return pressable(element("tr", cells, { "aria-selected": set === view.chosen }), () => choose(set));
  };
  $("sets").replaceChildren(element("thead", element("tr", columns.map(heading))), element("tbody", rows.map(row)));
  $("count").textContent =
    rows.length === 0 ? "No set matches." : `${showCount(first + 1)} to ${showCount(first + rows.length)} of ${showCount(view.shown.length)}`;
  $("previous").disabled = page === 0;
  $("next").disabled = first + PAGE >= view.shown.length;
}

// A titled table whose rows end with a bar as long as their strength. A column that is empty throughout is left out.
function section(title, headings, rows) {
  if (rows.length === 0) return null;
  const longest = Math.max(3, ...rows.map((row) => row.strength ?? 0));
  const used = (_, k) => rows.some((row) => (row.cells[k] ?? "") !== "");
  const body = rows.map((row) => {
    const bar = element("div", [], { class: "bar", style: `--length:${(100 * (row.strength ?? 0)) / longest}%` });
    const made = element("tr", [...row.cells.filter(used), bar].map((cell) => element("td", cell)));
    return row.set ? pressable(made, () => choose(row.set)) : made;
  });
  const head = element("tr", [...headings.filter(used), ""].map((text) => element("th", text)));
  const table = element("table", [element("thead", head), element("tbody", body)]);
  return element("div", [element("h3", title), element("div", table, { class: "scroll" })], { "data-section": title });
}

function facts(set) {
  const place = set.chr ? `Chromosome ${set.chr}, ${showCount(set.start)} to ${showCount(set.end)}. ` : "";
  if (set.log10p == null) return [`${place}Not tested: ${set.status}.`];
  const adjusted = set.p_bh == null ? "" : ` Bonferroni ${showLog(logOf(set.p_bonferroni))}, FDR ${showLog(logOf(set.p_bh))}.`;
  const burden = withEffect(set);
  const carriers = burden.carriers == null ? "" : ` Carriers${burden.case_carriers == null ? "" : " (cases / controls)"}: ${showCarriers(burden)}.`;
  return [
    `p ${set.is_bound === "TRUE" ? "" : "= "}${showP(set)} by ${scan.test.split(",")[0]}.${adjusted}`,
    `${place}Variables: ${showCount(set.variables)}.${set.n ? ` Subjects: ${showCount(set.n)}.` : ""}`,
    burden.burden_effect == null ? null
      : `The burden${burden === set ? "" : ` of ${set.best}`}: ${burden.burden_measure} ${showEffect(burden)} per allele.${carriers}`,
  ].filter(Boolean);
}

function sectionsOf(set) {
  const pValues = (pairs) =>
    pairs.filter(([, log10]) => log10 != null).map(([name, log10]) => ({ cells: [name, showLog(log10)], strength: -log10 }));
  const carriers = withEffect(set).case_carriers == null ? "carriers" : "cases / controls";
  const outcomes = set.outcome == null ? [] : sets.filter((other) => other.set === set.set);
  return [
    section("Masks", ["mask", "max MAF", "variants", "p-value", carriers, "effect"], masksOf(set).map((mask) => ({
      cells: [mask.mask, mask.max_maf, mask.variables ?? 0, showP(mask), showCarriers(mask), showEffect(mask)],
      strength: -mask.log10p,
    }))),
    section("Strongest variables", ["name", "position", "allele", "count", "annotation", "z"],
      set.strongest.map(([name, z, position, allele, count, annotation]) => ({
        cells: [name, position && !name.includes(position) ? showCount(position) : "", allele ?? "", count ?? "", annotation ?? "", z],
        strength: Math.abs(z),
      }))),
    section(set.masks.length > 0 ? `Components of ${set.best}` : "Components", ["component", "p-value"], pValues(scan.components.map((name) => [name.slice(2), logOf(set[name])]))),
    section("Other tests", ["test", "p-value"], pValues(scan.test.split(",").slice(1).map((test) => [test, set[`${test}_log10p`]]))),
    section("Outcomes", ["outcome", "p-value", "effect"], outcomes.map((other) => ({
      cells: [other.outcome, other.log10p == null ? other.status : showP(other), showMeasured(withEffect(other))],
      strength: -other.log10p,
      set: other,
    }))),
  ];
}

function choose(set) {
  view.chosen = set;
  $("detail").replaceChildren(...[
    element("h2", set.outcome == null ? set.set : `${set.set} and ${set.outcome}`),
    ...facts(set).map((fact) => element("p", fact)),
    set.warnings && element("p", set.warnings, { class: "warning" }),
    ...sectionsOf(set),
  ].filter(Boolean));
  const first = view.page * PAGE;
  [...$("sets").tBodies[0].rows].forEach((row, k) => row.setAttribute("aria-selected", view.shown[first + k] === set));
}

// A point knows its set by its rank among the tested sets of the chart's outcome.
function drawCharts() {
  const outcome = $("outcome").value;
  const charts = scan.charts.find((each) => each.outcome === outcome);
  $("charts").style.display = charts ? "" : "none";
  if (!charts) return;
  const ranked = sets.filter((set) => !outcome || set.outcome === outcome);
  function open(click) {
    const set = ranked[click.points[0].customdata];
    if (!set) return;
    if (view.shown.includes(set)) turnTo(Math.floor(view.shown.indexOf(set) / PAGE));
    choose(set);
    $("detail").querySelector("h2").scrollIntoView({ block: "nearest" });
  }
  for (const kind of ["manhattan", "qq"]) {
    showChart($(kind), charts[kind], () => {
      $(kind).removeAllListeners("plotly_click");
      $(kind).on("plotly_click", open);
    });
  }
}

for (const [id, column] of [["outcome", "outcome"], ["chromosome", "chr"]]) {
  const values = [...new Set(sets.map((set) => set[column]))].filter((value) => value != null).sort(collator.compare);
  $(id).append(...values.map((value) => element("option", id === "outcome" ? value : `Chromosome ${value}`, { value })));
  $(id).hidden = values.length < 2;
}
$("filters").oninput = filter;
$("filters").onsubmit = (event) => {
  event.preventDefault();
  const exact = view.shown.find((set) => set.set.toLowerCase() === $("search").value.trim().toLowerCase());
  if (view.shown.length > 0) choose(exact ?? view.shown[0]);
};
$("outcome").onchange = drawCharts;
$("previous").onclick = () => turnTo(view.page - 1);
$("next").onclick = () => turnTo(view.page + 1);
filter();
if (sets.length > 0) choose(sets[0]);
drawCharts();
