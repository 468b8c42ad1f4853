// Draws diagrams, or runs sequences, off the page's thread, with another instance of the page's own wasm; see worker.rs.

interface Setup {
  glue: string;
  module: WebAssembly.Module;
  trade: "draw" | "run";
}

interface Studio {
  default(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  draw(order: unknown, send: (answer: Uint8Array) => void): void;
  takeErrand(errand: unknown): void;
  /** The rewrites so far, or nothing once the errand is done. */
  advanceRun(): number | undefined;
  runFrame(): unknown;
}

/** How long a run may keep a request to pause waiting. */
const SLICE_MILLIS = 25;

async function load({ glue, module }: Setup): Promise<Studio> {
  const studio: Studio = await import(glue);
  await studio.default({ module_or_path: module });
  return studio;
}

function drawing(studio: Studio): (order: unknown) => void {
  return (order) => studio.draw(order, (answer) => self.postMessage(answer, { transfer: [answer.buffer] }));
}

/** Takes errands, and `null` to pause. It answers with counts of rewrites, and then with a frame. */
function running(studio: Studio): (errand: unknown) => void {
  let next: ReturnType<typeof setTimeout> | undefined;
  const finish = () => {
    clearTimeout(next);
    next = undefined;
    self.postMessage(studio.runFrame());
  };
  const slice = () => {
    const until = performance.now() + SLICE_MILLIS;
    let rewrites = studio.advanceRun();
    while (rewrites !== undefined && performance.now() < until) rewrites = studio.advanceRun();
    if (rewrites === undefined) return finish();
    self.postMessage(rewrites);
    next = setTimeout(slice);
  };
  return (errand) => {
    if (errand === null) return next === undefined ? undefined : finish();
    studio.takeErrand(errand);
    next ??= setTimeout(slice);
  };
}

// The first message sets the worker up, and each later one is a request.
self.onmessage = ({ data }: MessageEvent<Setup>) => {
  const serve = load(data).then(data.trade === "draw" ? drawing : running);
  self.onmessage = ({ data: request }) => {
    // A rejected promise would not reach the page's `onerror`.
    serve.then((handle) => handle(request)).catch((error) => self.reportError(error));
  };
};
