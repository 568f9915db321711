/** The yardstick: one geared servo axis with no program and no plant, written the way an RxJS tutorial would. */
import { map, Subject, scan, share, withLatestFrom } from 'rxjs';

interface Servo {
  last: number;
  beforeLast: number;
  target: number;
  position: number;
  speed: number;
}

function advance(servo: Servo, [{ counts }]: [{ tick: number; counts: number }, { level: number }]): Servo {
  const next = { ...servo };
  next.target = Math.floor(((2 * counts - servo.beforeLast) * 25) / 4);
  next.beforeLast = servo.last;
  next.last = counts;
  next.speed = 0.4 * servo.speed + 0.3 * (next.target - servo.position);
  next.position += next.speed;
  return next;
}

export function runTextbookPipeline(ticks: number): void {
  const tick$ = new Subject<number>();
  const sensor$ = tick$.pipe(map((tick) => ({ level: tick % 2 })));
  const master$ = tick$.pipe(
    map((tick) => ({ tick, counts: Math.floor(tick * 9.7) })),
    share(),
  );
  const atRest: Servo = { last: 0, beforeLast: 0, target: 0, position: 0.5, speed: 0.5 };
  let reached = 0;
  master$
    .pipe(
      withLatestFrom(sensor$),
      scan(advance, atRest),
      map(({ position }) => ({ position })),
    )
    .subscribe(({ position }) => {
      reached = position;
    });
  for (let tick = 1; tick <= ticks; tick++) tick$.next(tick);
  if (reached < ticks) throw new Error('the textbook axis did not follow');
}
