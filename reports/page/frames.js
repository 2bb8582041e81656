// Decodes the frames that QuantisedField has written. The scripts of this folder form one module.

function decodeBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let k = 0; k < bytes.length; ++k) bytes[k] = binary.charCodeAt(k);
  return bytes;
}

/** One field at one time. Its functions take a pixel's index, and give NaN if it is missing. */
class Frame {
  constructor(animation, field, index) {
    Object.assign(this, field.frames[index]);
    this.animation = animation;
    this.bytes = decodeBase64(field.encodedFrames[index]);
    this.pixels = animation.axes.reduce((count, axis) => count * axis.centres.length, 1);
  }

  value(pixel) {
    const width = this.animation.bytesPerValue;
    const missing = (1 << 8 * width) - 1;
    const level = this.bytes[width * pixel] + (width === 2 ? this.bytes[2 * pixel + 1] << 8 : 0);
    const fraction = level === missing ? NaN : level / (missing - 1);
    return this.least * (1 - fraction) + this.greatest * fraction;
  }

  /** The value of a real field, or the density of a complex one. */
  magnitude(pixel) {
    const value = this.value(pixel);
    return this.animation.isComplex ? value * value : value;
  }

  /** In units of π. */
  phase(pixel) {
    const shade = this.bytes[this.animation.bytesPerValue * this.pixels + pixel];
    return Number.isNaN(this.value(pixel)) ? NaN : 2 * shade / (SHADES - 1) - 1;
  }

  brightness(pixel) {
    const modulus = this.value(pixel);
    const bright = this.animation.brightModulus * this.greatest;
    return modulus === 0 ? 0 : Math.min(modulus / bright, 1);
  }
}

/** The shades of a palette. After them comes the colour of a missing value. */
const SHADES = 255;

/** The description in a figure, with its palettes decoded and a line of base64 for each frame. */
function readAnimation(figure) {
  const animation = JSON.parse(figure.querySelector('script[type="application/json"]').text);
  animation.palettes = animation.palettes.map(decodeBase64);
  figure.querySelectorAll('script[type="application/octet-stream"]').forEach((script, k) => {
    animation.fields[k].encodedFrames = script.text.split('\n');
  });
  return animation;
}
