# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The conveyor speeds up, slows to a crawl and recovers. The program matches each feed to it.
twin: label-feed
duration: 45s
events:
  - { at: 5s, speed: 520, over: 10s }
  - { at: 20s, speed: 130, over: 10s }
  - { at: 35s, speed: 400, over: 5s }
expect:
  # 2,000 + 4,600 + 2,600 + 3,250 + 650 + 1,325 + 2,000 mm pass.
  parts: 136
  rejects: 0
  # At 520 mm/s the roll trails its ramp by 0.24 mm, and friction and slip add 0.06.
  minError: { min: -0.45, max: -0.25 }
