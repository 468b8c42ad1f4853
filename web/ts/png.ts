// Turns one of our standalone SVGs into a PNG; see browser/mod.rs.

/** Sharp on dense screens. */
const SCALE = 2;
/** What every browser's canvas can hold. A bigger picture is scaled down. */
const MAX_PIXELS = 16e6;
const MAX_SIDE = 16_000;

async function dataUrl(blob: Blob): Promise<string> {
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    reader.onload = resolve;
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
  return String(reader.result);
}

/** An image cannot use the page's fonts, so it gets its own copies. Without them, it falls back to the system's. */
async function fontFace(file: string, weight: number): Promise<string> {
  const response = await fetch(`fonts/${file}`).catch(() => undefined);
  if (!response?.ok) return "";
  return `@font-face{font-family:Inter;font-weight:${weight};src:url(${await dataUrl(await response.blob())})}`;
}

export async function rasterize(svg: string): Promise<Blob> {
  const faces = await Promise.all([fontFace("Inter-Regular.woff2", 400), fontFace("Inter-SemiBold.woff2", 600)]);
  const withFonts = svg.replace(">", `><style>${faces.join("")}</style>`);
  const image = new Image();
  image.src = await dataUrl(new Blob([withFonts], { type: "image/svg+xml" }));
  await image.decode();

  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(SCALE, Math.sqrt(MAX_PIXELS / width / height), MAX_SIDE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}
