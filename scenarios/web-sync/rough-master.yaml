# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A synthetic recording of a die whose speed swings by 11% about 9.9 in/s. The register is as on a steady line.
twin: web-sync
trace: { file: rough-master.csv }
expect:
  # 594 in pass, with a strike every 4 in.
  parts: 148
  rejects: 0
  faults: 0
  # 0.006 / 0.8 in at the sensor, and 0.0005 of slip from there to the die.
  meanError: { min: -0.0085, max: -0.0075 }
