// Connects the controls to the plot, and puts both in the place of the still pictures.

const PLAYING_MILLISECONDS = 5000;  // for all frames
const LONGEST_FRAME_MILLISECONDS = 400;  // so that a few frames do not seem to stand still

/** What the controls ask to see. */
function viewOf(animation, controls) {
  const field = animation.fields[controls.field.selectedIndex];
  const index = controls.frame.valueAsNumber;
  const frame = new Frame(animation, field, index);
  let title = `t = ${typeset(animation.times[index], 4)}`;
  if (animation.axes.length === 3) {
    const {name, centres} = animation.axes[controls.normal.selectedIndex];
    title += `, ${name} = ${typeset(centres[controls.plane.valueAsNumber], 4)}`;
  }
  if (controls.quantity.value === 'phase') {
    return {title, isPhase: true, scale: {...animation.phaseScale, label: field.phaseLabel},
            value: pixel => frame.phase(pixel), brightness: pixel => frame.brightness(pixel)};
  }
  const scale = controls.ownScale.checked ? frame.scale : field.scale;
  return {title, isPhase: false, scale: {...scale, label: field.magnitudeLabel},
          value: pixel => frame.magnitude(pixel), brightness: () => 1};
}

function draw(form, animation) {
  const controls = form.elements;
  const plot = form.querySelector('.plot');
  const view = viewOf(animation, controls);
  controls.ownScale.disabled = view.isPhase;
  if (animation.axes.length === 1) {
    drawCurve(plot, animation, view);
  } else if (animation.axes.length === 2) {
    drawPicture(plot, animation, view, 2, 0);
  } else {
    drawPicture(plot, animation, view, controls.normal.selectedIndex, controls.plane.valueAsNumber);
  }
}

/** Playing stops at the last frame, and starts from the first if it is there already. */
function connectPlayButton({play, frame}, redraw) {
  const last = Number(frame.max);
  let timer = null;
  const pause = () => {
    clearInterval(timer);
    timer = null;
    play.textContent = 'Play';
  };
  const advance = () => {
    frame.value = (frame.valueAsNumber + 1) % (last + 1);
    redraw();
    if (frame.valueAsNumber === last) pause();
  };
  frame.addEventListener('input', pause);
  play.addEventListener('click', () => {
    if (timer !== null) return pause();
    play.textContent = 'Pause';
    timer = setInterval(advance, Math.min(PLAYING_MILLISECONDS / last, LONGEST_FRAME_MILLISECONDS));
    advance();
  });
}

function connectNormal({normal, plane}, axes) {
  const centrePlane = () => {
    const planes = axes[normal.selectedIndex].centres.length;
    plane.max = planes - 1;
    plane.value = Math.floor(planes / 2);
  };
  normal.append(...axes.map(axis => new Option(axis.name)));
  normal.selectedIndex = axes.length - 1;
  normal.addEventListener('input', centrePlane);
  centrePlane();
}

function startViewer(figure) {
  const animation = readAnimation(figure);
  const form = figure.querySelector('.viewer');
  const controls = form.elements;
  const redraw = () => draw(form, animation);

  controls.field.append(...animation.fields.map(field => new Option(field.name)));
  controls.frame.max = animation.times.length - 1;
  controls.frame.value = controls.frame.max;
  controls.ownScale.checked = animation.endsInFailure;
  connectNormal(controls, animation.axes);
  connectPlayButton(controls, redraw);
  form.addEventListener('input', redraw);
  form.addEventListener('submit', event => event.preventDefault());

  controls.field.closest('label').hidden = animation.fields.length === 1;
  controls.quantity.closest('label').hidden = !animation.isComplex;
  controls.ownScale.closest('label').hidden = animation.times.length === 1;
  controls.frame.closest('.controls').hidden = animation.times.length === 1;
  controls.normal.closest('.controls').hidden = animation.axes.length < 3;
  for (const canvas of form.querySelectorAll('canvas')) canvas.hidden = animation.axes.length === 1;
  form.hidden = false;
  redraw();
  figure.querySelector('.stills').hidden = true;
}

startViewer(document.getElementById('animation'));
