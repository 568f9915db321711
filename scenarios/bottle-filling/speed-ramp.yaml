# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The conveyor climbs from 2 in/s to its rated 8 in/s and falls back to 4 in/s, and every bottle is full.
twin: bottle-filling
set: { speed: 2 }
duration: 90s
events:
  - { at: 10s, speed: 8, over: 30s }
  - { at: 70s, speed: 4, over: 10s }
expect:
  # 20 + 150 + 240 + 60 + 40 is 510 in, and bottle n is judged after 8n + 26 in.
  parts: 60
  rejects: 0
  faults: 0
  events.spill: 0
