import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { locate } from '../../src/text/input-error.js';
import { openRecording } from '../../src/traces/open-recording.js';
import {
  at,
  CODESYS,
  HALSAMPLER,
  HALSCOPE,
  LAYOUTS,
  pairs,
  ROCKWELL,
  SCOPE,
  SCOPE_HEADER,
  SCOPE_SAMPLES,
  SYSMAC,
  TIA,
  TITLE,
  text,
} from './layout-samples.js';
import { play, save } from './play.js';

/** Every channel's samples by name, as [ms, value]. */
async function read(content, options = {}) {
  const recording = await openRecording(save(content), options);
  const samples = Object.fromEntries(recording.channels.map(({ name }) => [name, []]));
  const taps = recording.channels.map((channel) => ({
    channel,
    sink: (nanoseconds, value) => samples[channel.name].push([nanoseconds / 1e6, value]),
  }));
  const notices = [...recording.notices];
  for await (const _ of recording.read(taps, notices));
  const units = recording.channels.map(({ unit }) => unit);
  return { layout: recording.layout, units, samples, said: notices.map(locate).join('\n') };
}

const refusal = (content, options) =>
  read(content, options).then(
    () => 'accepted',
    (error) => error.message,
  );

describe.each(LAYOUTS)('%s', (layout, content, samples, options) => {
  it.each([
    ['as written', (plain) => plain],
    ['in UTF-16 with CRLF', (plain) => Buffer.from(`\ufeff${plain.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['gzipped', (plain) => gzipSync(plain)],
    ['without empty lines', (plain) => plain.replace(/\n+/g, '\n')],
  ])('reads %s', async (_, resave) => {
    const found = await read(resave(content), options);
    expect([found.layout, found.samples]).toEqual([layout, samples]);
  });

  it('names the line of a value that is no number', async () => {
    const line = content.split('\n').findIndex((row) => /2\.5|1\.25|8\.0/.test(row)) + 1;
    const message = await refusal(content.replace(/2\.5|1\.25|8\.0/, 'oops'), options);
    expect(message).toMatch(new RegExp(`:${line}: ".?oops.* is not a number`));
  });

  it('reports a trailer', async () => {
    const found = await read(`${content}Checked by the night shift\n`, options);
    expect(found.samples).toEqual(samples);
    expect(found.said).toContain('skipped below the data: "Checked by the night shift"');
  });
});

describe('TwinCAT Scope', () => {
  it.each(['\t', ':', ',', ' '])('reads the separator %j', async (separator) => {
    expect((await read(SCOPE.replaceAll(';', separator))).samples).toEqual(SCOPE_SAMPLES);
  });

  it.each(['\t', ' '])('reads decimal commas, and padding before a channel that goes on, under %j', async (mark) => {
    const rows = ['0;1,5;0;0;70', ' ; ;2;1;80'];
    const { samples } = await read(text(...SCOPE_HEADER, ...rows).replaceAll(';', mark));
    expect(samples).toEqual({ ...SCOPE_SAMPLES, 'belt pos': [[0, 1.5]] });
  });

  it('reads one time column under a trigger block, with units from names or their own row', async () => {
    const trigger = ['TriggerGroup;Count;ReleaseTime', '1;0;500', ''];
    const found = await read(text(...TITLE, ...trigger, 'Name;Pos [mm]', '', '0;5', '0.2;6', 'EOF'));
    expect(found).toMatchObject({ samples: { 'Pos [mm]': at([0, 0.2], [5, 6]) }, units: ['mm'], said: '' });
    expect((await read(SCOPE)).units).toEqual(['mm', undefined, undefined]);
  });

  it('keeps channels in step when one starts early', async () => {
    const { samples, said } = await read(text(...SCOPE_HEADER, '0;1;-3;0;70'));
    expect(samples).toMatchObject({ 'belt pos': [[3, 1]], knife: [[0, 70]] });
    expect(said).toContain('3 ms apart');
  });

  it('reads full time stamps to 100 ns', async () => {
    const { samples } = await read(text(...TITLE, 'Name;a', '133500000000000001;5', '133500000000002002;6'));
    expect(samples.a).toEqual(at([0, 0.2001], [5, 6]));
  });

  it.each([
    [['x;1;0;0;70', '1;2;2;0;80'], /:11: "x" is not a time/],
    [['0;1;0;0;70', '1;2', '2;3;4;0;90'], /:12: the row has no cells for "eye", which goes on at line 13/],
    [['0;1;0;0;70', '1;2;2;0', '2;3;4;0;90'], /:12: the row has 4 of its 5 cells/],
    [['0;1;0;0;70', '1;2;2;0;80;9'], /:12: the row has 6 cells/],
    [['0;1;0;0;70', 'EOF', '1;2;2;0;80'], /:12: samples follow the "EOF"/],
  ])('refuses %j', async (rows, message) => {
    expect(await refusal(text(...SCOPE_HEADER, ...rows))).toMatch(message);
  });

  it('drives ports from channels of different rates', async () => {
    const rows = ['0;0;0;0;70', '1;10;4;0;90', '2;20', '3;30', '4;40'];
    const played = await play(text(...SCOPE_HEADER, ...rows), { map: { enc1: 'belt', enc2: 'knife' } });
    expect(played.rows).toEqual(at([0, 20, 40], [70, 80, 90]));
  });
});

describe('time bases and traps', () => {
  it('takes the resolution of a CODESYS trace from its flags, or says what it assumed', async () => {
    const micro = await read(CODESYS.replace('Flags; 16', 'Flags; 33'));
    expect(micro.samples['Line.eye']).toEqual(at([0, 0.01], [0, 1]));
    const bare = CODESYS.replace('Flags; 16\n', '');
    expect((await read(bare)).said).toContain('taken as ms');
    expect((await read(bare, { timeUnit: 's' })).samples['Line.eye'][1]).toEqual([10_000, 1]);
  });

  it('finds a CODESYS variable that lies beyond the first lines', async () => {
    const block = Array.from({ length: 3000 }, (_, i) => `; ${109 + i}; 3\n`).join('');
    const { samples } = await read(CODESYS.replace('1.Variable', `${block}1.Variable`));
    expect([samples['Line.belt'].length, samples['Line.eye']]).toEqual([3002, at([0, 10], [0, 1])]);
  });

  it('reads TIA with semicolons and decimal commas, and takes no address for a unit', async () => {
    const found = await read(TIA.replaceAll(',', ';').replace(/\.(5|25)\n/g, ',$1\n'));
    expect([found.samples['Feed[mm]'], found.units]).toEqual([at([0, 4], [0.5, 1.25]), [undefined, 'mm']]);
  });

  it.each([
    ['quoted', ROCKWELL.replace(/[\d:]+;\d+/g, '"$&"').replaceAll(',', ';')],
    ['parted from its milliseconds', ROCKWELL.replaceAll(',', ';').replace(';005', ';5')],
  ])('reads a Rockwell trend under semicolons, with the time %s', async (_, content) => {
    expect((await read(content)).samples['Belt.Pos']).toEqual(at([0, 10], [1.5, 2.5]));
  });

  it.each([
    [SYSMAC, 'Total,,,3471379200000500003,,4,1'],
    [TIA, 'Total,4,511,1.75'],
  ])('takes no row of totals for a sample, case %#', async (content, totals) => {
    const found = await read(content + totals);
    expect(found.samples).toEqual((await read(content)).samples);
    expect(found.said).toContain('skipped below the data: "Total');
  });

  it('skips a last row that was cut inside its number, and keeps a whole one', async () => {
    const start = text('Sample,X(ms),Pos', '0,0,52000', '1,4,52100');
    const cut = await read(`${start}2,8,52`);
    expect([cut.samples.Pos.length, cut.said]).toEqual([2, expect.stringMatching(/:4: .* cut short/)]);
    expect((await read(`${start}2,8,52200`)).samples.Pos[2]).toEqual([8, 52_200]);
  });

  it('asks for a period when a spreadsheet has rounded the times of Sysmac', async () => {
    const rounded = SYSMAC.replace(/17356896\d+/g, '1.73569E+18');
    expect(await refusal(rounded)).toMatch(/:4: a spreadsheet has rounded the times.*--period/);
    expect((await read(rounded, { periodMilliseconds: 1 })).samples.Eye).toEqual(at([0, 1], [0, 1]));
  });

  it('reports the false last row of halscope and does not follow it', async () => {
    const { samples, said } = await read(HALSCOPE + pairs('+0.000000'));
    expect(samples['enc.pos']).toEqual(at([0, 0.5, 1], [7.5, 8, 8.5]));
    expect(said).toMatch(/:6: skipped the false last row.*"enc.pos" leaps from 8.5 to 0/);
  });

  it('reads a plain table under the period of halscope', async () => {
    const found = await read(text('# Sampling period is 250000 ns', 'enc.pos;eye', '1.5;0', '2.5;1'));
    expect([found.layout, found.samples['enc.pos']]).toEqual(['LinuxCNC halscope', at([0, 0.25], [1.5, 2.5])]);
  });

  it('counts the samples that halsampler lost, or says that it cannot', async () => {
    expect((await read(HALSAMPLER, { periodMilliseconds: 1 })).said).toMatch(/:3: overrun: 3 samples were lost/);
    const bare = await read(HALSAMPLER.replace(/^4\d /gm, ''), { periodMilliseconds: 1 });
    expect(bare.samples['column 1']).toEqual(at([0, 1, 2], [1.5, 2.5, 6.5]));
    expect(bare.said).toMatch(/:3: overrun: an unknown number/);
    expect(await refusal(HALSAMPLER)).toContain('--period');
  });

  it('leaves a plain table with a column called Name alone', async () => {
    const { layout, samples } = await read(text('Name,time [ms],x', '1,0,5', '1,2,6'));
    expect([layout === 'TwinCAT Scope', samples.x]).toEqual([false, at([0, 2], [5, 6])]);
  });
});
