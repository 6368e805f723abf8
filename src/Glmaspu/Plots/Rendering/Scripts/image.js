// Draws a chart dark on white, and leaves its file in the page's text. A printed chart has a width, and perhaps a height.
async function saveImage(figure, image) {
  const layout = figure.layout;
  if (layout.font?.color === "#808080") layout.font.color = "#222";
  if (layout.paper_bgcolor === "rgba(0,0,0,0)") layout.paper_bgcolor = "#fff";
  if (layout.font?.family === "system-ui, sans-serif") layout.font.family = "Arial, Helvetica, sans-serif";

  const width = Math.round(image.width ?? layout.width ?? 900);
  const ownShape = image.width && layout.width && layout.height ? (width * layout.height) / layout.width : null;
  const height = image.height ?? ownShape;
  const div = document.body.appendChild(document.createElement("div"));
  await drawChart(div, figure, width, height && Math.round(height));

  // A canvas drops a fraction of a dot, so a quarter is added to be sure of the whole number.
  const scale = image.dots ? (image.dots + 0.25) / width : image.scale;
  const url = await Plotly.toImage(div, { format: image.format, width, height: div._fullLayout.height, scale });
  document.body.textContent = "[image]" + url.slice(url.indexOf(",") + 1) + "[end]";
}
