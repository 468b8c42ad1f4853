// Draws diagrams off the page's thread, with a second instance of the page's own wasm; see canvas/drawer.rs.

interface Setup {
  glue: string;
  module: WebAssembly.Module;
}

interface Studio {
  default(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  draw(request: unknown): unknown;
}

async function load({ glue, module }: Setup): Promise<Studio> {
  const studio: Studio = await import(glue);
  await studio.default({ module_or_path: module });
  return studio;
}

// The first message sets the worker up, and each later one is a request.
self.onmessage = ({ data }: MessageEvent<Setup>) => {
  const studio = load(data);
  self.onmessage = ({ data: request }) => {
    // A rejected promise would not reach the page's `onerror`.
    studio.then(({ draw }) => self.postMessage(draw(request))).catch((error) => self.reportError(error));
  };
};
