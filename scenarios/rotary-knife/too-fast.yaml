# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: At 2,200 mm/s the drum's motor is flat out and still catching up when the blade enters, so it tears every sheet.
twin: rotary-knife
set: { speed: 2200 }
duration: 10s
expect:
  # 22,000 mm pass, and the blade is out of sheet n after about 590 + 450n.
  good: 0
  rejects: 47
  errors: 0
  axes.drum.velocityPeak: { min: 2990, max: 3010 }
