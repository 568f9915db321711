# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The line comes to rest with the blade in the web, waits, and runs up again. Nothing tears.
twin: rotary-knife
duration: 25s
events:
  # 3,042 mm and 5,625 mm of braking end at the cut due after 570 + 18 × 450, less the 3 mm that the drum lags at speed.
  - { at: 2.028s, stop: true, over: 7.5s }
  - { at: 12s, start: true, over: 7.5s }
expect:
  # 22,542 mm pass.
  good: 48
  rejects: 0
  faults: 0
  # The sheets either side of the stop are off by 2 ms × √(2 × 200 mm/s² × 450 mm).
  minError: { min: -0.87, max: -0.8 }
  maxError: { min: 0.8, max: 0.87 }
