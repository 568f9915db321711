/** The Model 4000's run-time errors, in the words that the controller uses. The statement is dropped and the next runs. */
import { scaleToCounts } from '../../motion/ratio.js';
import { ControllerError } from '../machine/task.js';

export const MESSAGES = {
  master: 'Invalid FOL MASTER specified',
  masterWhileMoving: 'FOL MASTER invalid if moving',
  enableWhileMoving: 'FOL ENABLE invalid if moving',
  noMaster: 'FOL MASTER not executed',
  noFrame: 'FOLM DEF not completed',
  tooLarge: 'FOL parameter too large',
  notValid: 'FOL parameter not valid',
  cyclePending: 'Master cycle definition pending',
  shift: 'FOL SHIFT cannot start move',
  noMasterMark: 'Master sync mark undefined',
  noFollowerMark: 'Slave sync mark undefined',
  ratio: 'FOL RATIO value invalid',
} as const;

export const MOST_STEPS = 99_999_999;

export function fail(message: string): never {
  throw new ControllerError(message);
}

export function signedSteps(units: number, scale: number, message: string = MESSAGES.tooLarge): number {
  const steps = scaleToCounts(units, scale);
  return Math.abs(steps) <= MOST_STEPS ? steps : fail(message);
}

export function unsignedSteps(units: number, scale: number): number {
  return scaleToCounts(units, scale) < 0 ? fail(MESSAGES.notValid) : signedSteps(units, scale);
}
