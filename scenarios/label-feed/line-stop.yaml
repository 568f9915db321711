# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The conveyor stops with a bottle just short of the eye. That feed begins at a crawl and lands late, and the next is good.
twin: label-feed
duration: 20s
events:
  # The ninth bottle reaches the eye after 1,065.5 mm, and the conveyor stops at 664 + 400.
  - { at: 1.66s, stop: true, for: 4s }
expect:
  # 16 s at 400 mm/s.
  parts: 52
  rejects: 1
  errors: 0
