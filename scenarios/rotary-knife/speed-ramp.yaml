# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The web goes from 400 to 1,600 mm/s. The drum follows its position a tick late, so sheets are a little long meanwhile.
twin: rotary-knife
set: { speed: 400 }
duration: 20s
events:
  - { at: 5s, speed: 1600, over: 6s }
expect:
  # 22,400 mm pass, and the blade is out of sheet n after about 585 + 450n.
  good: 48
  rejects: 0
  # The lag grows by 2 ms × 1,200 mm/s in all, which the 48 sheets share.
  meanError: { min: 0.049, max: 0.051 }
