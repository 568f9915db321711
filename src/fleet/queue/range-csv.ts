import { InputError } from '../../text/input-error.js';
import type { Recording } from '../../traces/recording.js';

export function rangeAsCsv({ file }: Recording): AsyncGenerator<Buffer> {
  throw new InputError('workers cannot be sent an InfluxDB range; export it as CSV', { file });
}
