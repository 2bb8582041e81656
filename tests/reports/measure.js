// Appended to a report by browser_test.cpp. Measures the page as rendered, and leaves the findings
// in it as percent-encoded JSON.

const all = (root, selector) => [...root.querySelectorAll(selector)];
const boxOf = (element) => element.getBoundingClientRect();
const centreOf = (box) => [(box.left + box.right) / 2, (box.top + box.bottom) / 2];
const overlap = (a, b) =>
  Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
const within = (a, b) =>
  a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;

// Text that leaves its figure, or lies on other text or on a frame.
function collisions(svg) {
  const texts = all(svg, "text:not(.slope-label)");
  const obstacles = [...texts, ...all(svg, ".frame")];
  const collides = (text) =>
    !within(boxOf(text), boxOf(svg)) ||
    obstacles.some((other) => other !== text && overlap(boxOf(text), boxOf(other)));
  return texts.filter(collides).map((text) => text.textContent);
}

// The embedded picture's colours at its corners, row by row from the top.
async function corners(image) {
  const picture = new Image();
  picture.src = image.getAttribute("href");
  await new Promise((resolve) => (picture.onload = picture.onerror = resolve));
  const { width, height } = picture;
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  context.drawImage(picture, 0, 0);
  const colour = (x, y) => [...context.getImageData(x, y, 1, 1).data].slice(0, 3);
  return [0, height - 1].flatMap((y) => [colour(0, y), colour(width - 1, y)]);
}

async function measurePlot(plot) {
  const places = (selector, axis) =>
    Object.fromEntries(all(plot, selector).map((e) => [e.textContent, centreOf(boxOf(e))[axis]]));
  const boxes = (selector) => all(plot, selector).map((e) => boxOf(e).toJSON());
  const image = plot.querySelector("svg > image");
  return {
    labels: all(plot, ".x-label, .y-label, .slope-label").map((e) => e.textContent),
    xTicks: places(".x-tick", 0),
    yTicks: places(".y-tick", 1),
    frame: boxes(".frame")[0],
    lines: boxes(".line"),
    pieces: all(plot, ".line").map((e) => e.getAttribute("d").split("M").length - 1),
    stars: boxes(".infinite"),
    arrowheads: boxes(".off-scale"),
    slopes: boxes(".slope"),
    regions: boxes(".region"),
    corners: image ? await corners(image) : null,
  };
}

async function measureFigure(figure) {
  const svg = figure.querySelector("svg");
  const look = (series) =>
    all(series, ".line").map((e) => getComputedStyle(e).stroke + getComputedStyle(e).strokeDasharray);
  return {
    collisions: collisions(svg),
    legend: all(svg, ".entry").map((e) => e.textContent),
    looks: new Set(all(svg, ".series").flatMap(look)).size,
    plots: await Promise.all(all(svg, ".plot").map(measurePlot)),
  };
}

async function measurePage() {
  const page = {
    scripts: all(document, "script").length,
    requests: performance.getEntriesByType("resource").length,
    texts: all(document, "p, h2, pre, .notice, caption, td:first-child").map((e) => e.textContent),
  };
  for (const figure of all(document, "figure")) page[figure.id] = await measureFigure(figure);
  return page;
}

measurePage()
  .catch((error) => ({ error: String(error) }))
  .then((page) => document.body.append("FINDINGS " + encodeURIComponent(JSON.stringify(page)) + " "));
