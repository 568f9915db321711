# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: At 16.2 in/s the feed roll's motor cannot keep up, and the print slides through the die.
twin: web-sync
set: { speed: 16.2 }
duration: 6s
expect:
  parts: 24
  good: 0
  # Each repeat falls 4.004 - 4 × 0.9995 × 16 / 16.2 = 0.0554 in further behind.
  minError: { min: -1.35, max: -1.31 }
