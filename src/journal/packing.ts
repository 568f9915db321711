import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** No record unpacks to more. */
export const MOST_BODY_BYTES = 64 << 20;

export function pack(bytes: Buffer): Buffer {
  return deflateRawSync(bytes, { level: 3 });
}

export function unpack(bytes: Buffer): Buffer {
  return inflateRawSync(bytes, { maxOutputLength: MOST_BODY_BYTES });
}
