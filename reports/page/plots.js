// Draws one frame, as a curve or as a picture. A view says what is shown: its `title`, a `scale`
// with a label, and the functions `value` and `brightness` of a pixel.

// In the units of the SVG, which are pixels on a page of full width.
const PLOT_WIDTH = 840;
const MARGIN = {left: 95, right: 135, top: 32, bottom: 50};  // for the title, numbers and labels
const LARGEST_BOX = {width: PLOT_WIDTH - MARGIN.left - MARGIN.right, height: 560};
const WIDE_BOX_HEIGHT = 360;  // of a curve, or of a picture that is not to scale
const COLOUR_BAR = {gap: 14, width: 16, leastHeight: 200};
const CURVE_MARGIN = 0.05;  // the part of a curve's range that is left free above and below it

/** Empties the plot, and draws a frame with its axes in the middle of a room of this height. */
function startPlot(svg, title, {width, height}, room, x, y) {
  const total = MARGIN.top + room + MARGIN.bottom;
  const box = {left: MARGIN.left + (LARGEST_BOX.width - width) / 2,
               top: MARGIN.top + (room - height) / 2, width, height};
  svg.replaceChildren();
  svg.setAttribute('viewBox', `0 0 ${PLOT_WIDTH} ${total}`);
  svg.setAttribute('aria-label', title);
  addText(svg, 'title', box.left + width / 2, box.top - 16, title);
  drawFrame(svg, box);
  drawHorizontalAxis(svg, box, x);
  drawVerticalAxis(svg, box, y, 'y');
  return box;
}

/** The curve breaks at a missing value, and a phase also where it is faint or wraps round. */
function drawCurve(plot, animation, view) {
  const svg = plot.querySelector('svg');
  const {label, centres} = animation.axes[0];
  const spread = centres.at(-1) > centres[0] ? 0 : 1;  // so that a single point has an axis
  const x = {label, lower: centres[0] - spread, upper: centres.at(-1) + spread};
  const margin = view.scale.upper * CURVE_MARGIN - view.scale.lower * CURVE_MARGIN;
  const y = {...view.scale, lower: view.scale.lower - margin, upper: view.scale.upper + margin};
  const size = {width: LARGEST_BOX.width, height: WIDE_BOX_HEIGHT};
  const box = startPlot(svg, view.title, size, size.height, x, y);

  let d = '';
  let previous = NaN;
  centres.forEach((centre, k) => {
    const value = view.brightness(k) < animation.leastCurveBrightness ? NaN : view.value(k);
    const joins = Math.abs(value - previous) <= (view.isPhase ? 1 : Infinity);
    previous = value;
    if (Number.isNaN(value)) return;
    const up = Math.min(Math.max(fractionOf(value, y), 0), 1);
    const point = [box.left + fractionOf(centre, x) * box.width, box.top + (1 - up) * box.height];
    d += joins ? `L${point}` : `M${point}h0`;
  });
  addElement(svg, 'path', {class: 'curve', d});
}

/** Lays a canvas under a box of the SVG. shadeAt(i, j) counts its rows from the bottom. */
function paint(canvas, svg, box, [width, height], palette, shadeAt, brightnessAt = () => 1) {
  const image = new ImageData(width, height);
  for (let j = 0; j < height; ++j) {
    for (let i = 0; i < width; ++i) {
      const shade = shadeAt(i, j);
      const brightness = shade === SHADES ? 1 : brightnessAt(i, j);
      const at = 4 * ((height - 1 - j) * width + i);
      for (let c = 0; c < 3; ++c) image.data[at + c] = brightness * palette[4 * shade + c];
      image.data[at + 3] = 255;
    }
  }
  Object.assign(canvas, {width, height}).getContext('2d').putImageData(image, 0, 0);

  const whole = svg.viewBox.baseVal;
  const percent = (part, of) => `${100 * part / of}%`;
  Object.assign(canvas.style, {
    left: percent(box.left, whole.width), width: percent(box.width, whole.width),
    top: percent(box.top, whole.height), height: percent(box.height, whole.height),
  });
}

/** From the outer edge of the first pixel to that of the last. */
function extentOf({label, centres}) {
  const half = (centres.at(-1) - centres[0]) / (centres.length - 1) / 2;
  return {label, lower: centres[0] - half, upper: centres.at(-1) + half};
}

function shadeOf(value, scale) {
  if (Number.isNaN(value)) return SHADES;
  return Math.round(Math.min(Math.max(fractionOf(value, scale), 0), 1) * (SHADES - 1));
}

/** The picture is the plane with this index along the normal axis. A flat one has the normal 2. */
function drawPicture(plot, animation, view, normal, plane) {
  const svg = plot.querySelector('svg');
  const counts = animation.axes.map(axis => axis.centres.length);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const [across, up] = [0, 1, 2].filter(axis => axis !== normal);
  const pixelAt = (i, j) => plane * strides[normal] + i * strides[across] + j * strides[up];

  const [x, y] = [across, up].map(axis => extentOf(animation.axes[axis]));
  const aspect = (x.upper - x.lower) / (y.upper - y.lower);
  const isToScale = Math.max(aspect, 1 / aspect) <= animation.maxAspectRatio;
  const height =
      isToScale ? Math.min(LARGEST_BOX.height, LARGEST_BOX.width / aspect) : WIDE_BOX_HEIGHT;
  const width = isToScale ? height * aspect : LARGEST_BOX.width;
  const room = Math.max(height, COLOUR_BAR.leastHeight);
  const title = view.title + (isToScale ? '' : ' (not to scale)');
  const box = startPlot(svg, title, {width, height}, room, x, y);

  const palette = animation.palettes[view.scale.palette];
  paint(plot.querySelector('.picture'), svg, box, [counts[across], counts[up]], palette,
        (i, j) => shadeOf(view.value(pixelAt(i, j)), view.scale),
        (i, j) => view.brightness(pixelAt(i, j)));

  const bar = {left: box.left + width + COLOUR_BAR.gap, top: MARGIN.top, width: COLOUR_BAR.width,
               height: room};
  paint(plot.querySelector('.colour-bar'), svg, bar, [1, SHADES], palette, (i, j) => j);
  drawFrame(svg, bar);
  drawVerticalAxis(svg, bar, view.scale, 'colour');
}
