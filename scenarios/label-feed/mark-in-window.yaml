# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: A hole just ahead of a gap is inside the window. It ends one feed early, and the next gap puts that right.
twin: label-feed
duration: 10s
events:
  - { at: 5s, fault: false-mark, amount: 56.6 }
expect:
  parts: 32
  rejects: 1
  # 60.12 - 56.6 mm early, on top of the usual 0.2.
  minError: { min: -3.9, max: -3.55 }
  variables.reg_11: 0
