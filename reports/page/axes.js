// Draws axes in SVG. A box is {left, top, width, height}, and a range {lower, upper}.

const TICK_LENGTH = 5;
const TICK_SPACING = 60;  // the least that leaves room for the numbers
const UPRIGHT_CHARACTERS = 4;  // a label this short is not turned, lest its u read as n

/** 0 at the lower end and 1 at the upper. Halving keeps the differences from overflowing. */
function fractionOf(value, {lower, upper}) {
  return (value / 2 - lower / 2) / (upper / 2 - lower / 2);
}

/** As in "−0.25" or "2×10⁻⁶", with at most so many significant digits. */
function typeset(value, digits) {
  const rounded = value.toExponential(digits - 1);
  const [mantissa, exponent] = rounded.split('e').map(Number);
  const raised = String(exponent).replace('-', '⁻').replace(/\d/g, digit => '⁰¹²³⁴⁵⁶⁷⁸⁹'[digit]);
  const text = exponent >= -3 && exponent < 5 ? String(Number(rounded)) : `${mantissa}×10${raised}`;
  return text.replace('-', '−');
}

/**
 * At most about so many ticks, at multiples of 1, 2 or 5 times a power of ten. Numbers that would
 * share their first four digits are given less an offset, which the label then names.
 */
function ticksOf(range, most) {
  const leastStep = range.upper / most - range.lower / most;
  const power = 10 ** Math.floor(Math.log10(leastStep));
  const step = power * ([1, 2, 5].find(factor => factor * power >= leastStep * 0.999) ?? 10);
  const first = Math.ceil(range.lower / step - 1e-9);
  const skipped = Math.abs(first) > 1e4 ? first : 0;
  const ticks = [];
  for (let k = 0; k <= most + 1; ++k) {
    const fraction = fractionOf((first + k) * step, range);
    if (fraction < 1 + 1e-9) ticks.push({fraction, text: typeset((first - skipped + k) * step, 6)});
  }
  const offset = ` ${skipped > 0 ? '−' : '+'} ${typeset(Math.abs(skipped * step), 15)}`;
  return {ticks, label: range.label + (skipped ? offset : '')};
}

function addElement(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function addText(svg, role, x, y, text, degrees = 0) {
  const transform = `translate(${x} ${y}) rotate(${degrees})`;
  const element = addElement(svg, 'text', {class: role, transform});
  element.textContent = text;
  return element;
}

function drawFrame(svg, {left, top, width, height}) {
  addElement(svg, 'rect', {class: 'frame', x: left, y: top, width, height});
}

function drawHorizontalAxis(svg, box, range) {
  const {ticks, label} = ticksOf(range, Math.max(box.width / TICK_SPACING, 2));
  const y = box.top + box.height;
  for (const {fraction, text} of ticks) {
    const x = box.left + fraction * box.width;
    addElement(svg, 'path', {class: 'ticks', d: `M${x} ${y}v${TICK_LENGTH}`});
    addText(svg, 'x-tick', x, y + 16, text);
  }
  addText(svg, 'x-label', box.left + box.width / 2, y + 36, label);
}

/** The role 'y' puts it on the left of the box, and 'colour' on the right. */
function drawVerticalAxis(svg, box, range, role) {
  const {ticks, label} = ticksOf(range, Math.max(box.height / TICK_SPACING, 2));
  const [x, side] = role === 'y' ? [box.left, -1] : [box.left + box.width, 1];
  let widest = 0;
  for (const {fraction, text} of ticks) {
    const y = box.top + (1 - fraction) * box.height;
    addElement(svg, 'path', {class: 'ticks', d: `M${x} ${y}h${side * TICK_LENGTH}`});
    widest = Math.max(widest, addText(svg, `${role}-tick`, x + side * 8, y, text).getBBox().width);
  }
  const degrees = label.length > UPRIGHT_CHARACTERS ? -90 : 0;
  addText(svg, `${role}-label`, x + side * (widest + 28), box.top + box.height / 2, label, degrees);
}
