// Preloaded into Next.js, whose dev server asks a registry for its latest version and has no
// setting to stop that.

const { fetch } = globalThis;

globalThis.fetch = async (resource, options) => {
  const { hostname } = new URL(resource.url ?? resource);
  if (hostname === "" || hostname === "127.0.0.1") return fetch(resource, options);
  throw new TypeError(`the tests do not fetch from ${hostname}`);
};
