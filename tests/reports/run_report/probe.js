// Opens each of VISITS in a frame, works its controls, and writes what it sees into the body.

function pixelsOf(source, width, height) {
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(source, 0, 0);
  const rgba = context.getImageData(0, 0, width, height).data;
  const pixel = k => [...rgba.subarray(4 * k, 4 * k + 4)];
  const row = j => Array.from({length: width}, (_, i) => pixel((height - 1 - j) * width + i));
  return Array.from({length: height}, (_, j) => row(j));
}

const boxOf = element => element.getBoundingClientRect().toJSON();
const textsOf = (parent, selector) => [...parent.querySelectorAll(selector)].map(e => e.textContent);

async function imageOf(element) {
  const image = new Image();
  await new Promise(resolve => {
    image.onload = resolve;
    image.src = element.getAttribute('href');
  });
  return pixelsOf(image, image.width, image.height);
}

async function stillsOf(page) {
  const stills = [];
  for (const plot of page.querySelectorAll('.stills .plot')) {
    stills.push({
      title: textsOf(plot, '.title')[0],
      frame: boxOf(plot.querySelector('.frame')),
      images: await Promise.all([...plot.querySelectorAll('image')].map(imageOf)),
    });
  }
  return stills;
}

function viewOf(form) {
  const picture = form.querySelector('.picture');
  const curve = form.querySelector('.curve');
  const centre = ({x, y, width, height}) => [x + width / 2, y + height / 2];
  const ticks = role => Object.fromEntries(
      [...form.querySelectorAll(`.${role}-tick`)].map(e => [e.textContent, centre(boxOf(e))]));
  return {
    title: textsOf(form, '.title')[0],
    labels: textsOf(form, '.x-label, .y-label, .colour-label'),
    ticks: {x: ticks('x'), y: ticks('y'), colour: ticks('colour')},
    frame: boxOf(form.querySelector('.frame')),
    box: boxOf(curve ?? picture),
    pixels: curve ? null : pixelsOf(picture, picture.width, picture.height),
    controls: [...form.elements].filter(e => e.checkVisibility()).map(e => e.name),
    button: form.elements.play.textContent,
  };
}

/** An action sets controls by their names. Its `play` clicks that button, and waits so many ms. */
async function act(form, {play, ...settings}) {
  for (const [name, value] of Object.entries(settings)) {
    const control = form.elements[name];
    control[control.type === 'checkbox' ? 'checked' : 'value'] = value;
    control.dispatchEvent(new Event('input', {bubbles: true}));
  }
  if (play === undefined) return;
  form.elements.play.click();
  await new Promise(resolve => setTimeout(resolve, play));
}

/** A visit without actions has its scripts off. */
async function visit({page, actions}) {
  const frame = Object.assign(document.createElement('iframe'), {srcdoc: page, width: 900});
  if (!actions) frame.sandbox = 'allow-same-origin';
  await new Promise(resolve => {
    frame.onload = resolve;
    document.body.append(frame);
  });
  const content = frame.contentDocument;
  const form = content.querySelector('.viewer');
  const seen = {
    showsViewer: form.checkVisibility(),
    showsStills: content.querySelector('.stills').checkVisibility(),
    requests: frame.contentWindow.performance.getEntriesByType('resource').length,
    stills: actions ? [] : await stillsOf(content),
    views: [],
  };
  for (const action of actions ?? []) {
    await act(form, action);
    seen.views.push(viewOf(form));
  }
  return seen;
}

const findings = {};
try {
  for (const [name, each] of Object.entries(VISITS)) findings[name] = await visit(each);
} catch (error) {
  findings.error = error.stack;
}
document.body.textContent = JSON.stringify(findings);
