// A worker for one conversion from or to another tool's format; see bin/omnigraph-exchange.rs.

export type Conversion = { names: string[] } & ({ contents: Uint8Array[] } | { texts: string[]; format: string });

interface Converter {
  default(): Promise<unknown>;
  importFiles(names: string[], contents: Uint8Array[]): unknown;
  exportModel(names: string[], texts: string[], format: string): unknown;
}

async function convert(order: Conversion): Promise<unknown> {
  const converter: Converter = await import(new URL("omnigraph-exchange.js", import.meta.url).href);
  await converter.default();
  if ("contents" in order) return converter.importFiles(order.names, order.contents);
  return converter.exportModel(order.names, order.texts, order.format);
}

self.onmessage = ({ data }: MessageEvent<Conversion>) => {
  convert(data).then(
    (result) => self.postMessage({ result }),
    (error) => self.postMessage({ error: String(error) }),
  );
};
