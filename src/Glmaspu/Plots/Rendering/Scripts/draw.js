// Draws a chart at a width. Only the browser knows how wide text is, so titles are wrapped and labels placed here.
async function drawChart(div, figure, width, height) {
  const layout = JSON.parse(JSON.stringify(figure.layout));
  const data = figure.data.map((trace) => ({ ...trace }));
  const config = { displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"] };
  layout.width = width;
  if (height) layout.height = height;
  if (!layout.meta?.leastWidth) return Plotly.newPlot(div, data, layout, config);

  const pen = document.createElement("canvas").getContext("2d");
  function widthOf(text, size) {
    pen.font = `${size}px ${layout.font.family}`;
    return pen.measureText(text.replace(/<[^>]*>/g, "").replace(/&[^;]*;/g, "n")).width;
  }
  function wrap(text, size, room) {
    const lines = [];
    for (const word of text.split(" ").filter(Boolean)) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && widthOf(longer, size) <= room) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  }

  // The title, and a legend that has no room at the side, go above the plot.
  function fitTop() {
    const [title, subtitle = ""] = (layout.title.text ?? "").replace("</sub>", "").split("<br><sub>");
    const size = layout.title.font?.size ?? 15;
    const small = (line) => `<span style="font-size:12px">${line}</span>`;
    const lines = [...wrap(title, size, width - 20), ...wrap(subtitle, 12, width - 20).map(small)];
    let top = 16 + lines.length * 1.3 * size;
    if (layout.showlegend && (width < 560 || layout.legend?.orientation === "h")) {
      const named = data.filter((trace) => trace.name && trace.showlegend !== false);
      const widths = named.map((trace) => widthOf(trace.name, 12) + 45);
      const room = width - layout.margin.l - layout.margin.r;
      const fits = widths.reduce((sum, each) => sum + each, 0) < room;
      const perRow = fits ? widths.length : Math.max(1, Math.floor(room / Math.max(...widths)));
      layout.legend = { ...layout.legend, orientation: "h", x: 0, xanchor: "left", y: 1.01, yanchor: "bottom" };
      top += 8 + 20 * Math.ceil(widths.length / perRow);
    }
    const isUsual = layout.height === 380 && !figure.layout.width;
    if (!height && isUsual) layout.height = Math.round(Math.min(380, 0.62 * width + 20 + top));
    if (!height && layout.yaxis?.scaleanchor) layout.height = Math.min(layout.height, width);
    layout.margin.t = top;
    const place = { x: 8 / width, xref: "container", xanchor: "left", y: 1 - (size + 6) / layout.height };
    layout.title = { ...layout.title, ...place, yref: "container", yanchor: "bottom", text: lines.join("<br>") };
  }

  // Wraps an axis's title, and leaves out level tick labels that would touch. Says whether it changed anything.
  function fitAxis(name) {
    const [axis, drawn] = [layout[name], div._fullLayout[name]];
    if (!drawn?._length) return false;
    const before = JSON.stringify(axis);
    const lines = wrap(axis.title?.text ?? "", axis.title?.font?.size ?? 14, drawn._length + 20);
    if (lines.length > 1) {
      axis.title.text = lines.join("<br>");
      const [side, ticks] = name[0] === "x" ? ["b", 36] : ["l", 50];
      layout.margin[side] = Math.max(layout.margin[side], ticks + 18 * lines.length);
    }
    if (axis.tickangle === 0 && axis.tickvals) {
      let edge = -Infinity;
      axis.ticktext = axis.tickvals.map((value, k) => {
        const text = axis.ticktext?.[k] ?? String(value);
        const half = widthOf(text, 12) / 2;
        if (drawn.d2p(value) - half < edge + 3) return "";
        edge = drawn.d2p(value) + half;
        return text;
      });
    }
    return JSON.stringify(axis) !== before;
  }

  // Makes room for the labels at the ends of bars, and turns those of narrow upright ones. Says whether it changed anything.
  function fitBars() {
    const bars = data.find((trace) => trace.type === "bar" && trace.textposition === "outside");
    if (!bars) return false;
    const widest = Math.max(...bars.text.map((text) => widthOf(text, 12)));
    const [name, lengths] = bars.orientation === "h" ? ["xaxis", bars.x] : ["yaxis", bars.y];
    if (name === "yaxis") {
      const across = div._fullLayout.xaxis;
      if (widest < across._length / Math.abs(across.range[1] - across.range[0])) return false;
      bars.textangle = -90;
    }
    const { _length: room, range } = div._fullLayout[name];
    const end = Math.max(...lengths.map((length, k) => (length * room) / Math.max(room / 4, room - widthOf(bars.text[k], 12) - 6)));
    Object.assign(layout[name], { range: [0, Math.max(range[1], end)], autorange: false });
    return true;
  }

  // Each label, the most important first, takes the nearest free place. One that finds none is left out.
  function placeLabels() {
    const full = div._fullLayout;
    const axisOf = (ref) => full[ref.replace(/^[xy]/, "$&axis")];
    const overlap = (a, b) => Math.abs(a.x - b.x) < (a.w + b.w) / 2 && Math.abs(a.y - b.y) < (a.h + b.h) / 2;
    const [x, y] = [full.xaxis, full.yaxis];
    const points = div._fullData
      .filter((trace) => trace.type === "scatter" && trace.mode.includes("markers") && trace.yaxis === "y")
      .flatMap((trace) => Array.from(trace.x, (at, k) => ({ x: x.d2p(at), y: y.d2p(trace.y[k]), w: 5, h: 5 })));
    const covered = (box) => (box.axis === y ? points.filter((point) => overlap(box, point)).length : 0);
    const clearest = (boxes) => boxes.map((box) => [covered(box), box]).sort((a, b) => a[0] - b[0])[0]?.[1];
    const taken = layout.annotations
      .filter((note) => note.name === "threshold" && note.text)
      .map((note) => {
        const w = widthOf(note.text, 12) + 4;
        const end = (side) => ({ x: side ? x._length - w / 2 : w / 2, y: y.r2p(note.y) - 9, w, h: 16, axis: y, side });
        const best = clearest([end(1), end(0)]);
        Object.assign(note, { x: best.side, xanchor: best.side ? "right" : "left" });
        return best;
      });
    const around = [[0, -1], [1, 0], [-1, 0], [1, -1], [-1, -1], [0, 1], [1, 1], [-1, 1]];

    layout.annotations = layout.annotations.flatMap((note) => {
      if (note.name !== "point" && note.name !== "gene") return [note];
      const axis = axisOf(note.yref ?? "y");
      const [w, h] = [widthOf(note.text, note.font.size) + 4, note.font.size + 2];
      const from = { x: x.r2p(note.x), y: axis.r2p(note.y) };
      const within = (at) => Math.min(Math.max(at, w / 2), x._length - w / 2);
      const place = ([across, down], gap) => ({
        x: across === 0 ? within(from.x) : from.x + across * (w / 2 + gap),
        y: from.y + down * (h / 2 + gap),
        w, h, gap, axis,
      });
      const places = note.name === "gene" ? [place([0, -1], 4)] : [7, 18, 32].flatMap((gap) => around.map((way) => place(way, gap)));
      const free = places.filter((box) =>
        box.x === within(box.x) && box.y > 0 && box.y < axis._length - h / 2 &&
        !taken.some((other) => other.axis === axis && overlap(box, other)));
      const best = clearest(free);
      if (!best) return [];
      taken.push(best);
      const [dx, dy] = [best.x - from.x, best.y - from.y];
      const line = { showarrow: true, arrowhead: 0, arrowwidth: 0.7, arrowcolor: "#808080", standoff: 3, ax: dx, ay: dy, yshift: 0 };
      return [{ ...note, xanchor: "center", yanchor: "middle", borderpad: 0, ...(best.gap > 7 ? line : { xshift: dx, yshift: -dy }) }];
    });
    // The labels were placed for these ranges, and would otherwise move them.
    for (const name of ["xaxis", "yaxis"]) Object.assign(layout[name], { range: full[name].range, autorange: false });
  }

  const axes = Object.keys(layout).filter((name) => /^[xy]axis\d*$/.test(name));
  for (const name of axes) layout[name].title = { standoff: 10, ...layout[name].title };
  // A narrow chart gives up the room for its tool bar.
  if (width < 560) layout.margin.r = Math.max(15, layout.margin.r - 30);
  fitTop();
  await Plotly.newPlot(div, data, layout, config);
  if ([...axes.map(fitAxis), fitBars()].includes(true)) await Plotly.newPlot(div, data, layout, config);
  if (!layout.annotations?.some((note) => ["point", "gene", "threshold"].includes(note.name))) return;
  placeLabels();
  await Plotly.newPlot(div, data, layout, config);
}

// Draws a chart as wide as its place on a page, and again when that changes.
function showChart(div, figure, whenDrawn) {
  let drawnAt, work = Promise.resolve();
  function redraw(room) {
    const width = figure.layout.width ?? Math.max(Math.floor(room) || drawnAt || 700, figure.layout.meta?.leastWidth ?? 0);
    if (width === drawnAt) return;
    drawnAt = width;
    work = work.then(() => drawChart(div, figure, width)).then(() => {
      div.dataset.drawn = "";
      whenDrawn?.();
    });
  }
  div.watcher?.disconnect();
  div.watcher = new ResizeObserver(([change]) => requestAnimationFrame(() => redraw(change.contentRect.width)));
  div.watcher.observe(div);
  redraw(div.getBoundingClientRect().width);
}
