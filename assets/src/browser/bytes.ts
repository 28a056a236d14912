// Base64, gzip and text encodings, for the engine's files and for saved work.

export type Bytes = Uint8Array<ArrayBuffer>;

export function fromBase64(text: string): Bytes {
  // Newer browsers do it themselves, ten times as fast.
  const native: unknown = Reflect.get(Uint8Array, "fromBase64");
  if (typeof native === "function") return native(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Bytes): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** JSON as an editor may have saved it again. It starts with ASCII, which shows UTF-16 in a zero. */
export function decodeText(bytes: Bytes): string {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Reads a whole stream. `onRead` hears the size so far, and may throw to give up. */
export async function collect(
  stream: ReadableStream<Bytes>,
  onRead?: (size: number) => void,
): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    size += next.value.length;
    onRead?.(size);
  }
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

export function gzip(bytes: Bytes): Promise<Bytes> {
  return collect(streamOf(bytes).pipeThrough(new CompressionStream("gzip")));
}

export function gunzip(bytes: Bytes, largest = Number.POSITIVE_INFINITY): Promise<Bytes> {
  return collect(streamOf(bytes).pipeThrough(new DecompressionStream("gzip")), (size) => {
    if (size > largest) throw new RangeError("too large");
  });
}

export function streamOf(bytes: Bytes): ReadableStream<Bytes> {
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
}
