# yaml-language-server: $schema=../../schemas/scenario.schema.json
version: 1
description: The third nozzle is blocked for two strokes, and two bottles leave empty though the program sees nothing wrong.
twin: bottle-filling
duration: 30s
events:
  # The valve is open from 1.5 s to 4.1 s, and again every 6.4 s.
  - { at: 6s, fault: blocked-nozzle, amount: 3, for: 12.8s }
expect:
  parts: 24
  rejects: 2
  minError: -100
  errors: 0
