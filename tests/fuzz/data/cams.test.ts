import { test } from 'vitest';
import { analyseCam } from '../../../src/analytics/cam/analyse.js';
import { parseCamTable } from '../../../src/controllers/machine/cam-file.js';
import { CAM_SHAPES } from '../../../src/motion/cam/table.js';
import { campaign, checkFinite } from './campaign.js';
import { mutateText } from './mutate.js';

const TABLES = [
  'master,follower\n0,0\n100,20.5\n200,80\n400,100\n',
  'sep=;\n# knife\nRow;Leader;Slave;Slope\n1;0;0;0\n2;1.000,5;20,25;\n3;2.000;0;0\n',
  '0 0\n1 5\n2 7\n',
];

test('cam tables', () =>
  campaign(2000, {
    make: (dice) => ({
      text: mutateText(dice, dice.pick(TABLES)),
      shape: dice.pick(CAM_SHAPES),
      cycling: dice.oneIn(2),
    }),
    read({ text, shape, cycling }) {
      const points = parseCamTable(text, 'cam.csv', { shape, periodic: cycling });
      checkFinite(points);
      checkFinite(analyseCam(points, { shape, cycling, limits: { velocity: 100, acceleration: 1000 } }));
    },
  }));
