# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A measuring wheel that misses 0.5% of the travel makes every sheet too long, though the program sees nothing wrong.
twin: rotary-knife
set: { slip: 0.005, tolerance: 0.5 }
duration: 15s
expect:
  good: 0
  errors: 0
  # 450 / 0.995 − 450 is 2.26.
  meanError: { min: 2.1, max: 2.4 }
