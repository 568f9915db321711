# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: At 9 in/s the head must brake before the bottles are full.
twin: bottle-filling
set: { speed: 9 }
duration: 60s
expect:
  # 540 in, and bottle n is judged after 8n + 26 in.
  parts: 64
  good: 0
  # The head is at line speed for 21 - 9 × 9 / 64 in. That is 2.193 s, or 87.7% of a fill, less the program's margin.
  meanError: { min: -13, max: -12.29 }
  events.spill: 0
