/** Making, loading, storing and deleting a cam's table. */
import { MOST_CAM_ROWS } from '../../../motion/cam/table.js';
import { InputError } from '../../../text/input-error.js';
import { parseCamTable } from '../../machine/cam-file.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { BasicError, ERROR } from '../errors.js';
import { number } from '../expressions.js';
import { element } from '../places.js';
import { checked, whole } from '../properties/settings.js';
import type { CamRows } from '../state.js';
import { MOST_ROWS_IN_ALL, replaceRows, storeRows } from '../tables.js';

function blankRows(count: number): CamRows {
  return { masters: Array(count).fill(0), followers: Array(count).fill(0), slopes: Array(count).fill(null) };
}

const tooManyRows = (): InputError =>
  new InputError(`a program's cam files hold at most ${MOST_ROWS_IN_ALL} rows in all`);

/** A .cam file is made from the .csv of the same name. */
function readRows({ declared }: Compiler, name: string): CamRows | undefined {
  const table = `${name.replace(/\.cam$/i, '')}.csv`;
  const files = /\.cam$/i.test(name) ? [table, name] : [name, table];
  for (const file of files) {
    const known = declared.camFiles.get(file);
    if (known) return known;
    const text = declared.readFile?.(file);
    if (text === undefined) continue;
    if (declared.rowsInFiles > MOST_ROWS_IN_ALL) throw tooManyRows();
    const { masters, followers, slopes } = parseCamTable(text, file);
    declared.rowsInFiles += masters.length;
    if (declared.rowsInFiles > MOST_ROWS_IN_ALL) throw tooManyRows();
    const rows = {
      masters: [...masters],
      followers: [...followers],
      slopes: masters.map((_, i) => slopes?.[i] ?? null),
    };
    declared.camFiles.set(file, rows);
    return rows;
  }
  return undefined;
}

export const CAMS: Commands = {
  CreateCamData: modelled((compiler, scanner) => {
    const size = number(compiler, scanner);
    scanner.take(',');
    const cam = element(compiler, scanner, 'cam');
    compiler.emit((context, task) => {
      const count = checked("a cam's size", whole(2, MOST_CAM_ROWS), size(context, task));
      replaceRows(context, cam(context, task), blankRows(count));
    });
  }),
  LoadCamData: modelled((compiler, scanner) => {
    const name = scanner.fileName();
    scanner.take(',');
    const cam = element(compiler, scanner, 'cam');
    const [key, read] = [name.toUpperCase(), readRows(compiler, name)];
    if (!read && !compiler.declared.storedFiles.has(key))
      throw new InputError(`there is no ${name}, nor a .csv of that name, beside the program`);
    compiler.emit((context, task) => {
      const rows = context.state.flash[key] ?? read;
      if (!rows) throw new BasicError(ERROR.cam, `${name} has not been stored yet`);
      replaceRows(context, cam(context, task), rows);
    });
  }),
  StoreCamData: modelled((compiler, scanner) => {
    const name = scanner.fileName();
    if (!/^[\w-]{1,8}\.cam$/i.test(name))
      throw new InputError(`a stored cam's name is up to 8 characters and then .cam, not ${name}`);
    scanner.take(',');
    const cam = element(compiler, scanner, 'cam');
    compiler.emit((context, task) => storeRows(context, cam(context, task), name.toUpperCase()));
  }),
  DeleteCam: modelled((compiler, scanner) => {
    const cam = element(compiler, scanner, 'cam');
    compiler.emit((context, task) => replaceRows(context, cam(context, task), blankRows(0)));
  }),
};
