# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The line speeds up, slows to a crawl, stops and starts again. Register depends on position, so it does not change.
twin: web-sync
duration: 60s
events:
  - { at: 5s, speed: 15, over: 10s }
  - { at: 20s, speed: 2, over: 10s }
  - { at: 35s, stop: true, over: 1s }
  - { at: 40s, start: true, over: 1s }
  - { at: 45s, speed: 10, over: 5s }
expect:
  # 50 + 125 + 75 + 85 + 10 + 1 + 1 + 8 + 30 + 100 in pass.
  parts: 121
  rejects: 0
  # 0.006 / 0.8 in at the sensor, and 0.0005 of slip from there to the die.
  meanError: { min: -0.0085, max: -0.0075 }
