# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A splice puts the gaps 10 mm late, outside the window. After three misses the program searches, and finds them.
twin: label-feed
duration: 10s
events:
  - { at: 3s, fault: splice, amount: 10 }
expect:
  parts: 32
  rejects: 3
  # 10 + 3 × 0.18 + 0.2 mm.
  minError: { min: -11, max: -10.5 }
  variables.reg_11: 3
  variables.reg_12: 0
