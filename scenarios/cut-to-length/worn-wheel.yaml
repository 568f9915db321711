# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A measuring wheel that misses 0.2% of the travel makes every part too long, though the program sees nothing wrong.
twin: cut-to-length
set: { slip: 0.002, runout: 0.001, vibration: 0.0005 }
expect:
  good: 0
  errors: 0
  # 0.2% of the 36 in between cuts, and of the 5.4 in that pass during one.
  meanError: { min: 0.078, max: 0.088 }
