import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { openTextCleaner } from '../../src/text/decode.js';
import { readTextFile } from '../../src/text/read-text.js';

const folder = mkdtempSync(join(tmpdir(), 'lineshaft-text-'));
afterAll(() => rmSync(folder, { recursive: true }));
const save = (bytes) => {
  const path = join(folder, 'sample.txt');
  writeFileSync(path, bytes);
  return path;
};
const CLEAN = 'name: Säge 5°\nspeed: 6\n';

test.each([
  ['UTF-8', Buffer.from(CLEAN)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['UTF-16LE', iconv.encode(CLEAN, 'utf-16le')],
  ['UTF-16BE', iconv.encode(CLEAN, 'utf-16be')],
  ['UTF-16 with a mark and CRLF', iconv.encode(CLEAN.replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true })],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['CR', Buffer.from(CLEAN.replaceAll('\n', '\r'))],
  ['no-break spaces', Buffer.from(CLEAN.replaceAll(' ', '\u00a0'))],
  ['Ctrl-Z', Buffer.from(`${CLEAN}\x1a`)],
])('%s reads like the clean file, whole or a byte at a time', (_, bytes) => {
  expect(readTextFile(save(bytes))).toBe(CLEAN);
  const cleaner = openTextCleaner(bytes, true, 'sample');
  expect([...bytes].map((byte) => cleaner.write(Buffer.of(byte))).join('') + cleaner.end()).toBe(CLEAN);
});

test('a declared encoding is used, and an unknown one refused', () => {
  const path = save(iconv.encode('位置', 'shift_jis'));
  expect(readTextFile(path, { encoding: 'shift_jis' })).toBe('位置');
  expect(() => readTextFile(path, { encoding: 'runes' })).toThrow('not a known encoding');
});

test('what cannot be read is refused with its cause', () => {
  expect(() => readTextFile(join(folder, 'none'), { what: 'twin' })).toThrow('the twin: there is no such file');
  expect(() => readTextFile(folder)).toThrow('it is a folder');
  expect(() => readTextFile(save(Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0])))).toThrow('not a text file');
  expect(() => readTextFile(save('12345'), { limitBytes: 4 })).toThrow('limit of 4 bytes');
  expect(readTextFile(save('1234'), { limitBytes: 4 })).toBe('1234');
});

test('a code fence round the whole file is dropped, and its lines are kept', () => {
  expect(readTextFile(save(`\`\`\`yaml\n${CLEAN}\`\`\`\n`))).toBe(`\n${CLEAN}`);
});
