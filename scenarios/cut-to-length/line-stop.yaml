# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The line stops in the middle of a cut and later changes speed, and no part suffers. The carriage follows position, not time.
twin: cut-to-length
duration: 90s
events:
  - { at: 13.2s, stop: true, over: 0.4s, for: 5s }
  - { at: 40s, speed: $speed / 2, over: 4s }
  - { at: 60s, speed: $speed * 1.25, over: 4s }
expect:
  parts: { min: 12 }
  rejects: 0
  faults: 0
