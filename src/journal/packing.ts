import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** No record unpacks to more. */
export const MOST_BODY_BYTES = 64 << 20;

export function pack(bytes: Buffer): Buffer {
  return deflateRawSync(bytes, { level: 3 });
}

export function unpack(bytes: Buffer): Buffer {
  try {
    return inflateRawSync(bytes, { maxOutputLength: MOST_BODY_BYTES });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') throw error;
    throw new RangeError(`it unpacks to more than the limit of ${MOST_BODY_BYTES >> 20} MiB`);
  }
}
