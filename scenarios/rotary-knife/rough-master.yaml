# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A synthetic recording of a web whose speed swings by 11% about 1,500 mm/s. The cam follows position, so lengths hold.
twin: rotary-knife
trace: { file: rough-master.csv }
expect:
  # 90,000 mm pass, and the blade is out of sheet n after 582 + 450n.
  good: 198
  rejects: 0
  faults: 0
  # The three swings change the speed by at most 11 + 62 + 45 mm/s from cut to cut, and the drum is 2 ms late.
  minError: { min: -0.25, max: -0.1 }
  maxError: { min: 0.1, max: 0.25 }
