// Usage: node read_all.mjs VERSION FILE, once npm has installed package.json beside it.
// Prints every dataset as JSON. Each is read through a fresh handle, since HDF5 may excuse a fault
// in one dataset once it has opened another.
const [version, file] = process.argv.slice(2);
const h5 = await import(`hdf5-${version}/node`);
await h5.ready;

function withFile(use) {
  const handle = new h5.File(file, "r");
  try {
    return use(handle);
  } finally {
    handle.close();
  }
}

const flat = (value) => (typeof value === "object" ? [...value].flatMap(flat) : [Number(value)]);
const names = withFile((handle) =>
  handle.paths().filter((name) => handle.get(name) instanceof h5.Dataset));
const values = names.map((name) => [name, withFile((handle) => flat(handle.get(name).value))]);
console.log(JSON.stringify(Object.fromEntries(values)));
